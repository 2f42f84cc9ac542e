// A road from x = -1 to 1, for t from 0 to 1. The queue begins at x = 0.
Point(1) = {-1, 0, 0, 0.3};
Point(2) = {0, 0, 0, 0.3};
Point(3) = {1, 0, 0, 0.3};
Point(4) = {1, 1, 0, 0.3};
Point(5) = {-1, 1, 0, 0.3};
For k In {1:5}
  Line(k) = {k, k % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Physical Curve("free") = {1, 5};
Physical Curve("queue") = {2, 3};
Physical Curve("end") = {4};
