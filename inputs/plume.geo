// The half plane behind a round nozzle of diameter 1. The axis is y = 0.
Point(1) = {0, 0, 0, 0.4};
Point(2) = {6, 0, 0, 0.7};
Point(3) = {6, 4, 0, 1.5};
Point(4) = {0, 4, 0, 1.5};
Point(5) = {0, 0.5, 0, 0.3};
For k In {1:5}
  Line(k) = {k, k % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Physical Curve("axis") = {1};
Physical Curve("far") = {2, 3, 4};
Physical Curve("jet") = {5};
