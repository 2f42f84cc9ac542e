// A round jet, in a box about its axis.
Point(1) = {0, 0, 0, 0.4};
Point(2) = {6, 0, 0, 0.7};
Point(3) = {6, 4, 0, 1.5};
Point(4) = {0, 4, 0, 1.5};
Point(5) = {0, 0.5, 0, 0.3};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1:1};
Physical Surface("gas") = {1};
Physical Curve("axis") = {1};
Physical Curve("far") = {2, 3, 4};
Physical Curve("jet") = {5};
