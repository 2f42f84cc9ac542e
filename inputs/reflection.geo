// A channel of height 1 whose floor turns up by 15 degrees at the origin.
size = 0.3;
Point(1) = {-0.5, 0, 0, size};
Point(2) = {0, 0, 0, size};
Point(3) = {2.1, 2.1 * Tan(15 * Pi / 180), 0, size};
Point(4) = {2.1, 1, 0, size};
Point(5) = {-0.5, 1, 0, size};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("floor") = {1, 2};
Physical Curve("outflow") = {3};
Physical Curve("ceiling") = {4};
Physical Curve("inflow") = {5};
Physical Surface("fluid") = {1};
