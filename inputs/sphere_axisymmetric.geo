// The flow ahead of a unit sphere, in a plane through its axis.
Point(1) = {0, 0, 0};
Point(2) = {-2, 0, 0, 0.6};
Point(3) = {-1, 0, 0, 0.25};
Point(4) = {0, 1, 0, 0.3};
Point(5) = {0, 3, 0, 0.7};
Point(6) = {-2, 3, 0, 1.3};

Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {6, 2};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("axis") = {1};
Physical Curve("sphere") = {2};
Physical Curve("outflow") = {3};
Physical Curve("inflow") = {4, 5};
Physical Surface("fluid") = {1};
