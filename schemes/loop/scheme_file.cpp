#include "schemes/loop/scheme_file.hpp"

#include <dlfcn.h>

#include "harness/outside/compiled_file.hpp"
#include "harness/planning/study_file.hpp"

namespace nsverify {
namespace {

struct SchemeFile {
  std::string digest;
  std::vector<Schemes::Entry> schemes;
};

SchemeFile load_scheme_file(const std::string& path) {
  const std::filesystem::path library = compiled_file(path);
  void* handle = nullptr;
  auto schemes = Schemes::registered_by([&] { handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL); });
  if (handle == nullptr) refuse("the file compiles, but cannot be loaded: {}", dlerror());
  if (schemes.empty())
    refuse(
        "the file registers no scheme; end it with const Register<MyScheme> registered({{.name = "
        "\"my-scheme\"}});");
  return {library.stem(), std::move(schemes)};
}

const SchemeFile& scheme_file(const std::string& path) {
  static std::map<std::string, SchemeFile> files;
  if (!files.contains(path)) files.emplace(path, at_place(path, [&] { return load_scheme_file(path); }));
  return files.at(path);
}

}  // namespace

Schemes::Made make_scheme(const std::string& choice) {
  if (!names_a_source_file(choice)) return Schemes::make(choice);
  auto [path, assignments] = parse_choice(choice);
  const auto& schemes = scheme_file(path).schemes;
  if (schemes.size() == 1) return Schemes::make(schemes.front(), assignments);
  const auto picked = std::ranges::find(assignments, "scheme", &Choice::Assignment::name);
  if (picked == assignments.end()) {
    refuse("{0} registers the schemes {1}; pick one, as in {0}:scheme={2}", path,
           join(names_of(schemes), ", "), schemes.front().name);
  }
  const Schemes::Entry& entry = find_named("scheme", picked->value, schemes);
  assignments.erase(picked);
  return Schemes::make(entry, assignments);
}

std::string digest_of_scheme(const std::string& choice) {
  return names_a_source_file(choice) ? scheme_file(parse_choice(choice).name).digest : "";
}

}  // namespace nsverify
