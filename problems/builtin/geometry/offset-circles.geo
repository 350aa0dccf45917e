// The unit disc less a circle of radius 0.1 at (0.5, 0), with smaller cells there.
Point(10) = {0, 0, 0};
Point(20) = {0.5, 0, 0};
For i In {0:3}
  Point(11 + i) = {Cos(i * Pi / 2), Sin(i * Pi / 2), 0, 0.08};
  Point(21 + i) = {0.5 + 0.1 * Cos(i * Pi / 2), 0.1 * Sin(i * Pi / 2), 0, 0.02};
EndFor
For i In {0:3}
  Circle(11 + i) = {11 + i, 10, 11 + (i + 1) % 4};
  Circle(21 + i) = {21 + i, 20, 21 + (i + 1) % 4};
EndFor

Curve Loop(1) = {11:14};
Curve Loop(2) = {21:24};
Plane Surface(1) = {1, 2};

Physical Curve("outer") = {11:14};
Physical Curve("inner") = {21:24};
Physical Surface("fluid") = {1};
