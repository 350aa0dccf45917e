#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

// `words` as the shell splits them; the last is the one to complete.
std::string completed(const std::string& words) {
  const Scratch folder;
  folder.write("complete",
               "source <(\"$1\" completion)\nCOMP_WORDS=(\"$1\" " + words +
                   ")\nCOMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n_nsverify\necho -n \"${COMPREPLY[*]}\"\n");
  return run_in_shell(folder, "bash complete \"$0\"").out;
}

TEST(Completion, WorksAfterAnEqualsSign) {
  EXPECT_EQ(completed("run --scheme = cnle-s"), "cnle-stab");
  EXPECT_EQ(completed("run --size ="), "quick full");
  EXPECT_EQ(completed("run --scheme=cnle-s"), "--scheme=cnle-stab");  // as zsh has it
}

TEST(Completion, WorksAfterAComma) {
  EXPECT_EQ(completed("run --quantities u_l2,enst"), "u_l2,enstrophy");
  EXPECT_EQ(completed("run --quantities = u_l2,enst"), "u_l2,enstrophy");
  EXPECT_EQ(completed("run --scheme cnle-stab : alpha = 1,fir"), "1,first-step=");
}

}  // namespace
}  // namespace nsverify::test
