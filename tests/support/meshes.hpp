#pragma once

#include <string>

namespace nsverify::test {

/// The unit square in Gmsh's format 2.2: four triangles around a vertex off its centre, two of them
/// clockwise, and a node that nothing uses. The groups are 1 "bottom", 2 "right", 3 without a name for the
/// other two sides, and 4 "cut" inside.
inline const std::string square_mesh =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    "$PhysicalNames\n3\n1 1 \"bottom\"\n1 2 \"right\"\n1 4 \"cut\"\n$EndPhysicalNames\n"
    "$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0.4 0.55 0\n9 7 7 7\n$EndNodes\n"
    "$Elements\n9\n1 1 2 1 1 1 2\n2 1 2 2 2 2 3\n3 1 2 3 3 3 4\n4 1 2 3 3 4 1\n5 1 2 4 4 1 5\n"
    "6 2 2 9 1 1 2 5\n7 2 2 9 1 3 2 5\n8 2 2 9 1 3 4 5\n9 2 2 9 1 1 4 5\n$EndElements\n";

/// A tetrahedron cut in four around a vertex inside it, without groups.
inline const std::string star_mesh =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0.2 1 0\n4 0.1 0.3 1\n5 0.3 0.3 "
    "0.25\n"
    "$EndNodes\n$Elements\n4\n1 4 2 1 1 2 1 3 5\n2 4 2 1 1 1 2 4 5\n3 4 2 1 1 1 3 4 5\n4 4 2 1 1 2 3 4 "
    "5\n$EndElements\n";

/// One tetrahedron without groups.
inline const std::string tetrahedron_mesh =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0.2 1 0\n4 0.1 0.3 1\n$EndNodes\n"
    "$Elements\n1\n1 4 2 1 1 2 1 3 4\n$EndElements\n";

}  // namespace nsverify::test
