#include "source_support.h"

#include <cpl_string.h>
#include <gdal_utils.h>

#include "railrisk/io/gdal_scope.h"

namespace railrisk::source_test {

Strings Source::names() const {
  Strings result;
  for (const Column& each : layer.columns) result.push_back(each.name());
  return result;
}

const Column& Source::column(std::string_view name) const {
  for (const Column& each : layer.columns) {
    if (each.name() == name) return each;
  }
  throw std::runtime_error("no column " + std::string(name));
}

Strings Source::values(std::string_view name) const {
  Strings result;
  for (std::size_t row = 0; row < layer.size(); ++row) result.push_back(to_text(column(name)[row]));
  return result;
}

Strings Source::codes() const {
  Strings result;
  for (const Finding& finding : findings) {
    result.push_back(finding.code + (finding.feature ? "@" + std::to_string(*finding.feature) : ""));
  }
  return result;
}

Source read_source(const Input& input, InputKind kind, const std::string& name) {
  Findings findings;
  Feedback feedback;
  VectorLayer layer = file_source(input)->read({.name = name, .kind = kind}, findings, feedback);
  return {std::move(layer), findings.sorted()};
}

std::string refusal(const Input& input, InputKind kind) {
  return error_of([&] { read_source(input, kind); });
}

std::string translate(const std::string& from, const std::string& to, const Strings& arguments) {
  const GdalScope scope;
  CPLStringList list;
  for (const std::string& argument : arguments) list.AddString(argument.c_str());
  GDALVectorTranslateOptions* options = GDALVectorTranslateOptionsNew(list.List(), nullptr);
  GDALDatasetH source = GDALOpenEx(from.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
  GDALDatasetH result =
      source ? GDALVectorTranslate(to.c_str(), nullptr, 1, &source, options, nullptr) : nullptr;
  GDALVectorTranslateOptionsFree(options);
  if (result == nullptr) throw std::runtime_error("cannot make " + to + ": " + GdalScope::last_error());
  GDALClose(result);
  GDALClose(source);
  return to;
}

std::string add_to_zip(const std::string& zip, const std::string& member, std::string_view bytes) {
  const GdalScope scope;
  VSILFILE* file = VSIFOpenL(("/vsizip/" + zip + "/" + member).c_str(), "wb");
  if (file == nullptr || VSIFWriteL(bytes.data(), 1, bytes.size(), file) != bytes.size() ||
      VSIFCloseL(file) != 0) {
    throw std::runtime_error("cannot add to " + zip);
  }
  return zip;
}

}  // namespace railrisk::source_test
