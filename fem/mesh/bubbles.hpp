// The velocity's space of the MINI element, which deal.II lacks.
#pragma once

#include "fem/mesh/mesh.hpp"

namespace nsverify::detail {

/// The nodes of linear simplices, and one at the centre of each cell. Its shape function is the bubble: the
/// product of the barycentric coordinates, scaled to the height 1. All ranks must call it.
Nodes nodes_with_bubbles(const Mesh& mesh);

}  // namespace nsverify::detail
