// Text, numbers, names and CSV files as people save them.
#include "input/files.h"

#include <gmock/gmock.h>
#include <sys/stat.h>

#include "input/csv.h"
#include "input/names.h"
#include "input/text.h"
#include "plasmofront/errors.h"
#include "support/support.h"

namespace plasmofront {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

auto refused_with(const std::string& text) { return ThrowsMessage<InputError>(HasSubstr(text)); }

std::string utf16(const std::string& latin1, bool big_endian) {
  std::string bytes;
  for (const char letter : latin1)
    bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

Csv table_of(const std::string& content, const std::vector<Headings>& required = {{"name"}, {"value"}}) {
  const test::Folder folder;
  Messages messages;
  return {folder.write("table.csv", content), required, messages};
}

TEST(Numbers, AreReadAsPeopleWriteThem) {
  for (const char* text :
       {"0.3", "0,3", " .3 ", "30 %", "3.0E+01%", "30 %", "+3e-1", "3,0E-01", "0,300", "\u00A00.3"})
    EXPECT_EQ(parse_number(text), 0.3) << text;
  for (const char* text : {"1234.5", "1,234.5", "1.234,5", "1 234,5", "1\u202F234,5", "1'234.5"})
    EXPECT_EQ(parse_number(text), 1234.5) << text;
  EXPECT_EQ(parse_number("57.2%"), 0.572);
  EXPECT_EQ(parse_number("\u221217.5"), -17.5);
  for (const char* text :
       {"", "-", ".", "%", "nan", "inf", "1e999", "0x10", "1 2", "3 km", "1e", "--1", "1,2,3"})
    EXPECT_FALSE(parse_number(text)) << text;
}

TEST(Numbers, AreNotGuessedWhenAmbiguous) {
  EXPECT_FALSE(parse_number("1,234"));
  EXPECT_THAT(why_not_a_number("1,234"), HasSubstr("1234 or 1.234"));
  EXPECT_EQ(parse_number("1,234", DecimalMark::point), 1234);
  EXPECT_EQ(parse_number("1,234", DecimalMark::comma), 1.234);
  EXPECT_EQ(parse_number("1.234", DecimalMark::comma), 1234);
}

TEST(Names, MatchWithoutCaseAccentsOrHyphens) {
  for (const char* name : {"Kédougou", "KÉDOUGOU", " Kedougou ", "Ke\u0301dougou"})
    EXPECT_EQ(fold_name(name), "kedougou");
  EXPECT_EQ(fold_name("Saint-Louis"), fold_name("saint  louis"));
  EXPECT_EQ(fold_name("Côte d\u2019Ivoire"), "cote d'ivoire");
  EXPECT_NE(fold_name("-1"), fold_name("1"));
  const NameIndex index({"Para", "Pará"});
  EXPECT_THAT(index.find("Pará"), testing::ElementsAre(1));
  EXPECT_THAT(index.find("PARA"), testing::ElementsAre(0, 1));
}

TEST(Names, SuggestOnlyWhatIsNear) {
  EXPECT_EQ(suggestion("Zinguichor", {"Dakar", "Ziguinchor"}), " Did you mean 'Ziguinchor'?");
  EXPECT_EQ(suggestion("Paris", {"Dakar", "Ziguinchor"}), "");
}

TEST(Csv, ReadsTheSameTableHoweverItIsSaved) {
  const std::string latin1 = "name,value\r\nThi\xE8s,0.778\r\nKolda,12.5\r\n";
  for (const std::string& content : std::vector<std::string>{
           "name,value\nThiès,0.778\nKolda,12.5", "\xEF\xBB\xBFname,value\rThiès,0.778\rKolda,12.5\r", latin1,
           "\xFF\xFE" + utf16(latin1, false), "\xFE\xFF" + utf16(latin1, true), utf16(latin1, false),
           "sep=;\nname;value\nThiès;0,778\nKolda;12,5\n", "name\tvalue\nThiès\t77,8 %\nKolda\t12,500\n",
           "\"name\",\"value\"\n\"Thiès\",\"0,778\"\n\"Kolda\", \"12,5\"\n",
           // NOLINTNEXTLINE(bugprone-suspicious-missing-comma): one file, too long for a line.
           "Care sought, by region,,\nValue\n\n NAME , Value ,\n,,\n Thiès , 0.778 ,\n\n# a "
           "remark\nKolda,12.5,\n,,\n",
           "Value (%)|Name\n77.8|Thiès\n1250|Kolda\n",
           "name,note,value\nThiès,\"a\n\"\"b\"\",c\",0.778\nKolda,,12.5\n"}) {
    SCOPED_TRACE(content);
    const Csv table = table_of(content);
    ASSERT_EQ(table.rows(), 2U);
    EXPECT_EQ(table.text(0, table.column({"name"})), "Thiès");
    EXPECT_EQ(table.number(0, table.column({"value"})), 0.778);
    EXPECT_EQ(table.number(1, table.column({"value"})), 12.5);
  }
}

TEST(Csv, TakesThousandsMarksFromTheColumn) {
  EXPECT_EQ(table_of("name;value\na;1.234\nb;2,5\n").number(0, 1), 1234);
  EXPECT_EQ(table_of("name,value\na,\"1,234\"\nb,2.5\n").number(0, 1), 1234);
  EXPECT_THAT([] { table_of("name,value\na,\"1,234\"\n").number(0, 1); },
              refused_with("table.csv:2: column 'value'"));
  EXPECT_THAT([] { table_of("name;value;other\na;1.234;0,5\n").number(0, 1); }, refused_with("could mean"));
}

TEST(Csv, NamesTheCauseOfAFault) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"", "is empty"},
           {"name,value\n", "no rows"},
           {"name,valeu\na,1\n", "Did you mean 'valeu'"},
           {"name,value,Value \u00A0,value\na,1,2,3\n", "both named"},
           {"name,value\na,1\nb,0,5\n", "table.csv:3: the row has 3 cells"},
           {"name,value\n\"a,1\nb,2\n", "table.csv:2: a quotation mark"},
           {"name,value\nSédhiou,1\nThi\xE8s,2\n", "table.csv:3: this line is not UTF-8"},
           {"PK\x03\x04", "save it as CSV"},
           {"name,value\n" + std::string(5'000'001, '\n'), "limit"}})
    EXPECT_THAT([&] { table_of(fault.first); }, refused_with(fault.second));
}

TEST(Files, MustBeLocalAndRegular) {
  const test::Folder folder;
  const auto file = folder.write("data/towns.csv", "");
  const auto find = [&](const std::string& name) { return local_file(name, folder.path(), "here"); };
  ASSERT_EQ(mkfifo((folder / "pipe.csv").c_str(), 0600), 0);
  EXPECT_TRUE(std::filesystem::equivalent(find("data\\towns.csv"), file));
  EXPECT_THAT([&] { find("data/Town.csv"); }, refused_with("Did you mean 'towns.csv'"));
  EXPECT_THAT([&] { find("data"); }, refused_with("is a folder"));
  EXPECT_THAT([&] { find("pipe.csv"); }, refused_with("a pipe or a device"));
  EXPECT_THAT([&] { find("file://" + file.string()); }, refused_with("not a local path"));
  EXPECT_THAT([&] { find("/vsimem/towns.csv"); }, refused_with("not a local path"));
  std::filesystem::resize_file(file, 2'000'000);
  EXPECT_THAT([&] { read_bytes(file, 1); }, refused_with("limit"));
}

}  // namespace
}  // namespace plasmofront
