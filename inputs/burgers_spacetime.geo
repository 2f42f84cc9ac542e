// x from -0.2 to 1 and t from 0 to 0.6. The initial data jump at x = 0, so a point stands there.
size = 0.15;
Point(1) = {-0.2, 0, 0, size};
Point(2) = {0, 0, 0, size};
Point(3) = {1, 0, 0, size};
Point(4) = {1, 0.6, 0, size};
Point(5) = {-0.2, 0.6, 0, size};

For k In {1:5}
  Line(k) = {k, k % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("left") = {1, 5};
Physical Curve("right") = {2, 3};
Physical Curve("end") = {4};
Physical Surface("domain") = {1};
