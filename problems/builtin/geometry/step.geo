// Aggul's channel with a unit step. The paper gives only the smallest edge, 0.125.
at_step = 0.125; in_wake = 0.5; far = 1.05;

Point(1) = {0, 0, 0, far};      Point(2) = {5, 0, 0, 2 * at_step};  Point(3) = {5, 1, 0, at_step};
Point(4) = {6, 1, 0, at_step};  Point(5) = {6, 0, 0, 2 * at_step};  Point(6) = {16, 0, 0, in_wake};
Point(7) = {40, 0, 0, far};     Point(8) = {40, 10, 0, far};        Point(9) = {0, 10, 0, far};
For i In {1:9}
  Line(i) = {i, i % 9 + 1};
EndFor

Curve Loop(1) = {1:9};
Plane Surface(1) = {1};

Physical Curve("inflow") = {9};
Physical Curve("outflow") = {7};
Physical Curve("walls") = {1:6, 8};
Physical Surface("fluid") = {1};
