// x from 0 to 1 and t from 0 to 0.2, with a point at the diaphragm.
size = 0.07;
Point(1) = {0, 0, 0, 2 * size};
Point(2) = {0.5, 0, 0, 0.7 * size};
Point(3) = {1, 0, 0, 2 * size};
Point(4) = {1, 0.2, 0, size};
Point(5) = {0, 0.2, 0, size};

For k In {1:5}
  Line(k) = {k, k % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("left") = {1, 5};
Physical Curve("right") = {2, 3};
Physical Curve("end") = {4};
Physical Surface("domain") = {1};
