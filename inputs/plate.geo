// The flow over a flat plate, whose leading edge is at the origin.
Point(1) = {-0.2, 0, 0, 0.2};
Point(2) = {0, 0, 0, 0.2};
Point(3) = {1.2, 0, 0, 0.2};
Point(4) = {1.2, 0.8, 0, 0.3};
Point(5) = {-0.2, 0.8, 0, 0.3};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("ahead") = {1};
Physical Curve("plate") = {2};
Physical Curve("outflow") = {3};
Physical Curve("inflow") = {4, 5};
Physical Surface("fluid") = {1};
