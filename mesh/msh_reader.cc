// Gmsh's formats 2.2 and 4.1, as text and binary. Gmsh itself is not used: it would run a file that only
// pretends to be a mesh, and any .opt file beside a real one, as a script.

#include <fmt/core.h>

#include <map>

#include "input/text.h"
#include "mesh/gis_file.h"
#include "mesh/limits.h"
#include "mesh/mesh_file.h"
#include "mesh/scanner.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

struct ElementType {
  int corners;
  int order;
  int nodes;
};

/// Points, lines, triangles and quadrilaterals, by Gmsh's numbers.
const std::map<double, ElementType> element_types{
    {15, {1, 1, 1}},  {1, {2, 1, 2}},   {8, {2, 2, 3}},   {26, {2, 3, 4}},  {27, {2, 4, 5}},
    {28, {2, 5, 6}},  {2, {3, 1, 3}},   {9, {3, 2, 6}},   {20, {3, 3, 9}},  {21, {3, 3, 10}},
    {22, {3, 4, 12}}, {23, {3, 4, 15}}, {24, {3, 5, 15}}, {25, {3, 5, 21}}, {3, {4, 1, 4}},
    {16, {4, 2, 8}},  {10, {4, 2, 9}},  {39, {4, 3, 12}}, {36, {4, 3, 16}}, {40, {4, 4, 16}},
    {37, {4, 4, 25}}, {41, {4, 5, 20}}, {38, {4, 5, 36}}};

class MshReader {
 public:
  MshReader(std::string_view bytes, const Source& source) : in_(bytes, source.name()), file_(source.name()) {}

  StoredMesh read() {
    while (!in_.next_word().empty()) {
      const std::string section(in_.word());
      if (section[0] != '$') in_.fail("expected a section that starts with $");
      in_.line();
      const std::string end = "$End" + section.substr(1);
      if (read_section(section)) {
        in_.expect(end);
      } else {
        in_.skip_past(end);
      }
    }
    // The names may follow the elements.
    std::vector<int> regions;
    for (const Group& group : groups_) {
      const auto name = names_.find(group);
      regions.push_back(mesh_.region(name != names_.end() && !name->second.empty() ? name->second
                                     : group.second == 0                           ? whole_domain_name
                                                         : fmt::format("{}", group.second)));
    }
    for (Cell& cell : mesh_.cells) cell.region = regions[cell.region];
    return std::move(mesh_);
  }

 private:
  /// A dimension and a tag.
  using Group = std::pair<double, double>;

  double finite(double value) const {
    if (!std::isfinite(value)) in_.fail("a number is not finite");
    return value;
  }
  double integer() { return finite(in_.number({NumberType::signed_integer, 4})); }
  double size() { return finite(in_.number({NumberType::unsigned_integer, size_bytes_})); }
  double real() { return in_.number({NumberType::real, 8}); }
  std::size_t count(double value, const char* things) const {
    return in_.count(value, most_mesh_vertices, things);
  }
  std::size_t count_on_line(const char* things) {
    const std::size_t result = count(in_.text_number(), things);
    in_.line();
    return result;
  }

  bool read_section(const std::string& section) {
    if (section == "$PartitionedEntities") {
      throw InputError(file_ + " is partitioned. Save it from Gmsh without partitions.");
    }
    using Reader = void (MshReader::*)();
    const std::map<std::string, Reader> readers{
        {"$MeshFormat", &MshReader::read_format},
        {"$PhysicalNames", &MshReader::read_names},
        {"$Entities", &MshReader::read_entities},
        {"$Plasmofront", &MshReader::read_our_section},
        {"$Nodes", is_version_4_ ? &MshReader::read_nodes_4 : &MshReader::read_nodes_2},
        {"$Elements", is_version_4_ ? &MshReader::read_elements_4 : &MshReader::read_elements_2}};
    const auto reader = readers.find(section);
    if (reader != readers.end()) (this->*reader->second)();
    return reader != readers.end();
  }

  void read_format() {
    const double version = in_.text_number();
    if (version != 4.1 && !(version >= 2 && version < 3)) {
      throw InputError(fmt::format("{} has Gmsh's format {}. Save it in format 4.1 or 2.2.", file_, version));
    }
    is_version_4_ = version > 4;
    const bool binary = in_.text_number() != 0;
    size_bytes_ = in_.text_number() == 4 ? 4 : 8;
    in_.line();
    if (binary) in_.set_binary(in_.take(4)[0] == 0);
  }

  std::string quoted_name() {
    const std::string text = trim(in_.line());
    const bool has_quotes = text.size() >= 2 && text.front() == '"' && text.back() == '"';
    return clean_name(has_quotes ? text.substr(1, text.size() - 2) : text);
  }

  void read_names() {
    for (std::size_t i = count_on_line("names"); i > 0; --i) {
      const Group group{finite(in_.text_number()), finite(in_.text_number())};
      names_[group] = quoted_name();
    }
  }

  void read_entities() {
    const std::array counts{size(), size(), size(), size()};
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (std::size_t i = count(counts[dimension], "entities"); i > 0; --i) {
        std::vector<double>& tags = entity_tags_[{dimension, integer()}];
        for (int k = 0; k < (dimension == 0 ? 3 : 6); ++k) real();
        for (std::size_t k = in_.count(size(), 100, "groups of one entity"); k > 0; --k) {
          tags.push_back(std::abs(integer()));
        }
        for (std::size_t k = dimension == 0 ? 0 : count(size(), "bounding entities"); k > 0; --k) integer();
      }
    }
  }

  void number_node(double tag) {
    if (!nodes_.emplace(tag, nodes_.size()).second) in_.fail(fmt::format("node {} is given twice", tag));
  }

  void read_position() {
    const std::array position{finite(real()), finite(real()), finite(real())};
    mesh_.add_vertex(position[0], position[1], position[2]);
  }

  void read_nodes_2() {
    for (std::size_t i = count_on_line("nodes"); i > 0; --i) {
      number_node(integer());
      read_position();
    }
  }

  void read_nodes_4() {
    const std::array header{size(), size(), size(), size()};
    std::size_t left = count(header[1], "nodes");
    for (std::size_t block = count(header[0], "blocks"); block > 0; --block) {
      const auto [dimension, entity, parametric] = std::array{integer(), integer(), integer()};
      const std::size_t nodes = count(size(), "nodes");
      if (nodes > left) in_.fail("there are more nodes than declared");
      left -= nodes;
      for (std::size_t i = 0; i < nodes; ++i) number_node(size());
      for (std::size_t i = 0; i < nodes; ++i) {
        read_position();
        for (int k = 0; parametric != 0 && k < dimension; ++k) real();
      }
    }
  }

  ElementType element_type(double number) const {
    const auto type = element_types.find(number);
    if (type != element_types.end()) return type->second;
    throw InputError(
        fmt::format("{} has elements of Gmsh's type {}, which is not a line, triangle or quadrilateral. Mesh "
                    "only a surface "
                    "(gmsh -2).",
                    file_, number));
  }

  void read_element(ElementType type, const std::vector<double>& tags) {
    element_nodes_.clear();
    for (int k = 0; k < type.nodes; ++k) {
      const double tag = is_version_4_ ? size() : integer();
      const auto node = nodes_.find(tag);
      if (node == nodes_.end()) in_.fail(fmt::format("an element uses node {}, which does not exist", tag));
      element_nodes_.push_back(node->second);
    }
    if (type.corners == 1) return;
    for (const double tag : tags) {
      const auto [entry, is_new] =
          group_numbers_.emplace(Group{type.corners == 2 ? 1 : 2, tag}, groups_.size());
      if (is_new) groups_.push_back(entry->first);
      mesh_.add_cell(type.corners, type.order, element_nodes_, entry->second);
    }
    if (mesh_.cells.size() > most_mesh_vertices) count(mesh_.cells.size(), "elements");
  }

  void read_elements_2() {
    for (std::size_t left = count_on_line("elements"); left > 0;) {
      // As text, each element has its type and number of tags. In binary, a run of elements shares them.
      if (!in_.is_binary()) integer();
      const ElementType type = element_type(integer());
      const std::size_t run = in_.is_binary() ? count(integer(), "elements") : 1;
      const std::size_t tag_count = count(integer(), "tags");
      if (run == 0 || run > left) in_.fail("the number of elements is wrong");
      for (std::size_t i = 0; i < run; ++i, --left) {
        if (in_.is_binary()) integer();
        const double physical = tag_count > 0 ? std::abs(integer()) : 0;
        for (std::size_t k = 1; k < tag_count; ++k) integer();
        read_element(type, {physical});
      }
    }
  }

  void read_elements_4() {
    const std::array header{size(), size(), size(), size()};
    count(header[1], "elements");
    for (std::size_t block = count(header[0], "blocks"); block > 0; --block) {
      std::vector<double> tags = entity_tags_[Group{integer(), integer()}];
      if (tags.empty()) tags.push_back(0);
      const ElementType type = element_type(integer());
      for (std::size_t i = count(size(), "elements"); i > 0; --i) {
        size();
        read_element(type, tags);
      }
    }
  }

  Point read_point() { return {finite(in_.text_number()), finite(in_.text_number())}; }

  void read_our_section() {
    in_.expect("format_version");
    const double version = in_.text_number();
    if (version != mesh_format_version) {
      throw InputError(
          fmt::format("{} was written by a later plasmofront, in format {}. This one reads format {}.", file_,
                      version, mesh_format_version));
    }
    mesh_.is_ours = true;
    in_.expect("length_unit");
    in_.expect("km");
    if (in_.next_word() == "centre") {
      in_.word();
      mesh_.projection_centre = read_point();
      if (std::abs(mesh_.projection_centre->y) > 89) in_.fail("the centre's latitude is out of range");
      in_.expect("crs");
      in_.line();
    }
    while (in_.next_word() == "region") {
      in_.word();
      Region& region = mesh_.regions.emplace_back();
      region.size = finite(in_.text_number());
      const std::size_t lines = count(in_.text_number(), "lines");
      region.name = quoted_name();
      if (lines == 0 || !(region.size > 0)) in_.fail("a region is empty");
      for (std::size_t i = 0; i < lines; ++i) {
        Polyline& line = region.outline.emplace_back();
        for (std::size_t k = count(in_.text_number(), "points"); k > 0; --k) line.push_back(read_point());
        if (line.size() < 2) in_.fail("an outline has too few points");
      }
    }
  }

  Scanner in_;
  std::string file_;
  StoredMesh mesh_;
  bool is_version_4_ = false;
  std::size_t size_bytes_ = 8;
  std::unordered_map<double, Index> nodes_;
  std::vector<Index> element_nodes_;
  std::map<Group, std::string> names_;
  std::map<Group, std::vector<double>> entity_tags_;
  std::map<Group, int> group_numbers_;
  std::vector<Group> groups_;
};

}  // namespace

StoredMesh read_msh(std::string_view bytes, const Source& source) { return MshReader(bytes, source).read(); }

}  // namespace plasmofront::mesh
