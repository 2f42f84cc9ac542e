// A wedge of 26.3 degrees above a plane of symmetry.
turn = 26.3 * Pi / 180;
gap = 0.43;
size = 0.12;

Point(1) = {-0.2, 0, 0, size};
Point(2) = {1.9, 0, 0, size};
Point(3) = {1.9, gap, 0, size};
Point(4) = {Cos(turn), gap, 0, 0.6 * size};
Point(5) = {0, gap + Sin(turn), 0, size};
Point(6) = {-0.2, gap + Sin(turn), 0, size};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("symmetry") = {1, 5};
Physical Curve("outflow") = {2};
Physical Curve("wedge") = {3, 4};
Physical Curve("inflow") = {6};
Physical Surface("fluid") = {1};
