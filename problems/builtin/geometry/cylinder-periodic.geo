// The same channel as Burman, Garg and Guzman mesh it: 20 edges on each side and on the cylinder.
Point(1) = {0, 0, 0}; Point(2) = {2.2, 0, 0}; Point(3) = {2.2, 0.41, 0}; Point(4) = {0, 0.41, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {1, 4};

Point(10) = {0.2, 0.2, 0};
For i In {0:3}
  Point(11 + i) = {0.2 + 0.05 * Cos(i * Pi / 2), 0.2 + 0.05 * Sin(i * Pi / 2), 0};
EndFor
For i In {0:3}
  Circle(11 + i) = {11 + i, 10, 11 + (i + 1) % 4};
EndFor

Transfinite Curve{1:4} = 21;
Transfinite Curve{11:14} = 6;
Periodic Curve{2} = {4} Translate{2.2, 0, 0};

Curve Loop(1) = {1, 2, 3, -4};
Curve Loop(2) = {11:14};
Plane Surface(1) = {1, 2};

Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {11:14};
Physical Surface("fluid") = {1};
