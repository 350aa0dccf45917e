// Things that register themselves by name.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "harness/support/parameters.hpp"

namespace nsverify {

/// What `list` and `describe` say of a scheme, problem or solver.
struct Description {
  std::string name;
  std::string summary;
  std::string source{};
  std::string equations{};
};

/// The address at which the program or library that holds this static object is loaded.
const void* binary_that_holds(const void* object);

/// The implementations of `Base`, by name. `Base::kind` names them in messages.
template <class Base>
class Registry {
 public:
  struct Entry : Description {
    std::function<std::unique_ptr<Base>(Parameters&)> make;
    const void* binary = nullptr;  ///< the program or library that registered it
  };

  struct Made {
    std::unique_ptr<Base> object;
    Description description;
    std::vector<Parameter> parameters;
  };

  /// Sorted by name.
  static const std::vector<Entry>& entries() { return storage(); }

  /// A plugin starts after the libraries that it links, so its entry takes the place of a built-in namesake.
  static void add(Entry entry) {
    const auto namesake = std::ranges::find_if(
        storage(), [&](const Entry& other) { return same_name(other.name, entry.name); });
    if (namesake != storage().end()) {
      // This runs before main, where nothing could catch it.
      if (namesake->binary == entry.binary)
        entry.make = [](Parameters&) -> std::unique_ptr<Base> {
          refuse("two {}s are registered under this name; rename one", Base::kind);
        };
      storage().erase(namesake);
    }
    const auto position = std::ranges::lower_bound(storage(), entry.name, {}, &Entry::name);
    storage().insert(position, std::move(entry));
  }

  /// The text is `NAME[:key=value,...]`. Throws InputError.
  static Made make(std::string_view text) {
    const Choice choice = parse_choice(text);
    return make(find_named(Base::kind, choice.name, entries()), choice.assignments);
  }

  static Made make(const Entry& entry, const std::vector<Choice::Assignment>& assignments) {
    return at_place(entry.name, [&] {
      Parameters parameters(assignments);
      auto object = entry.make(parameters);
      parameters.refuse_unknown();
      return Made{std::move(object), Description(entry), parameters.declared()};
    });
  }

  /// What registers itself during `load`, which must not throw. It is kept apart, and so hides no namesake.
  static std::vector<Entry> registered_by(const std::function<void()>& load) {
    std::vector<Entry> others = std::exchange(storage(), {});
    load();
    return std::exchange(storage(), std::move(others));
  }

 private:
  static std::vector<Entry>& storage() {
    static std::vector<Entry> entries;
    return entries;
  }
};

/// A static object of this type registers `Derived`, whose constructor takes `Parameters&` or nothing.
template <class Derived>
struct Register {
  explicit Register(Description description) {
    using Base = typename Derived::Registered;
    Registry<Base>::add({std::move(description),
                         [](Parameters& parameters) -> std::unique_ptr<Base> {
                           if constexpr (std::is_constructible_v<Derived, Parameters&>) {
                             return std::make_unique<Derived>(parameters);
                           } else {
                             return std::make_unique<Derived>();
                           }
                         },
                         binary_that_holds(this)});
  }
};

}  // namespace nsverify
