// What a scheme asks of the linear solvers.
#pragma once

namespace nsverify {

struct Work {
  int solves = 0;
  int factorisations = 0;  ///< the matrices that had not come before, which a direct solver would factor
};

}  // namespace nsverify
