#include "input/names.h"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "input/text.h"

namespace plasmofront {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours that turn one text into the other.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string fold_name(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  const auto* case_folder = icu::Normalizer2::getNFKCCasefoldInstance(status);
  const auto* decomposer = icu::Normalizer2::getNFDInstance(status);
  if (U_FAILURE(status)) throw std::runtime_error("the Unicode tables of ICU are missing");
  const auto letters =
      decomposer->normalize(case_folder->normalize(icu::UnicodeString::fromUTF8(name), status), status);

  icu::UnicodeString folded;
  bool gap = false;
  for (int32_t n = 0; n < letters.length(); n = letters.moveIndex32(n, 1)) {
    const UChar32 letter = letters.char32At(n);
    // Only the accents of Latin, Greek and Cyrillic: in other scripts the combining marks are vowels.
    if (letter >= 0x300 && letter <= 0x36F) continue;
    const bool joins = letter == '_' || u_charType(letter) == U_DASH_PUNCTUATION;
    if (u_isUWhiteSpace(letter) || (joins && !folded.isEmpty())) {
      gap = !folded.isEmpty();
      continue;
    }
    if (gap) folded.append(u' ');
    gap = false;
    folded.append(letter == 0x2018 || letter == 0x2019 ? UChar32{'\''} : letter);
  }
  std::string text;
  return folded.toUTF8String(text);
}

const std::string* nearest_name(const std::string& name, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_name = 200;
  const std::string wanted = fold_name(name.substr(0, longest_name));
  const std::string* nearest = nullptr;
  std::size_t least = std::string::npos;
  for (const auto& candidate : candidates) {
    const std::string folded = fold_name(candidate.substr(0, longest_name));
    const std::size_t distance = edit_distance(wanted, folded);
    const bool part = std::min(wanted.size(), folded.size()) >= 4 &&
                      (folded.find(wanted) != std::string::npos || wanted.find(folded) != std::string::npos);
    if (distance < least && (part || 3 * distance <= std::max(wanted.size(), folded.size()))) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest;
}

std::string suggestion(const std::string& name, const std::vector<std::string>& candidates) {
  const std::string* nearest = nearest_name(name, candidates);
  return nearest == nullptr ? "" : " Did you mean " + in_quotes(*nearest) + "?";
}

NameIndex::NameIndex(const std::vector<std::string>& names) {
  for (std::size_t n = 0; n < names.size(); ++n) {
    exact_[names[n]].push_back(n);
    folded_[fold_name(names[n])].push_back(n);
  }
}

std::vector<std::size_t> NameIndex::find(const std::string& name) const {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  const auto found = folded_.find(fold_name(name));
  return found == folded_.end() ? std::vector<std::size_t>{} : found->second;
}

}  // namespace plasmofront
