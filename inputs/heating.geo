// The flow ahead of a cylinder or a sphere of radius 1, above its axis. It knows nothing of the shock
// or of the boundary layer.
Point(1) = {0, 0, 0};
Point(2) = {-2, 0, 0, 0.6};
Point(3) = {-1, 0, 0, 0.3};
Point(4) = {0, 1, 0, 0.4};
Point(5) = {0, 3.5, 0, 0.9};
Point(6) = {-2, 3.5, 0, 1.3};

Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {6, 2};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("axis") = {1};
Physical Curve("body") = {2};
Physical Curve("outflow") = {3};
Physical Curve("inflow") = {4, 5};
Physical Surface("fluid") = {1};
