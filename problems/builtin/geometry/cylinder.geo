// Schaefer and Turek's channel, with cells that are small at the cylinder and in its near wake.
at_cylinder = 0.008; at_inflow = 0.05; in_wake = 0.04; at_outflow = 0.1;

Point(1) = {0, 0, 0, at_inflow};       Point(2) = {0.6, 0, 0, in_wake};    Point(3) = {2.2, 0, 0, at_outflow};
Point(4) = {2.2, 0.41, 0, at_outflow}; Point(5) = {0.6, 0.41, 0, in_wake}; Point(6) = {0, 0.41, 0, at_inflow};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor

Point(10) = {0.2, 0.2, 0};
For i In {0:3}
  Point(11 + i) = {0.2 + 0.05 * Cos(i * Pi / 2), 0.2 + 0.05 * Sin(i * Pi / 2), 0, at_cylinder};
EndFor
For i In {0:3}
  Circle(11 + i) = {11 + i, 10, 11 + (i + 1) % 4};
EndFor

Curve Loop(1) = {1:6};
Curve Loop(2) = {11:14};
Plane Surface(1) = {1, 2};

Physical Curve("inflow") = {6};
Physical Curve("outflow") = {3};
Physical Curve("walls") = {1, 2, 4, 5};
Physical Curve("cylinder") = {11:14};
Physical Surface("fluid") = {1};
