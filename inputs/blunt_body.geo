// The upper half of a body with a flat face and rounded shoulders.
size = 0.3;
Point(1) = {0, 0.5, 0};
Point(2) = {-2, 0, 0, 1.5 * size};
Point(3) = {-0.5, 0, 0, 0.7 * size};
Point(4) = {-0.5, 0.5, 0, 0.35 * size};
Point(5) = {0, 1, 0, 0.4 * size};
Point(6) = {0, 4, 0, 2 * size};
Point(7) = {-2, 4, 0, 4 * size};

Line(1) = {2, 3};
Line(2) = {3, 4};
Circle(3) = {4, 1, 5};
Line(4) = {5, 6};
Line(5) = {6, 7};
Line(6) = {7, 2};
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("axis") = {1};
Physical Curve("body") = {2, 3};
Physical Curve("outflow") = {4};
Physical Curve("inflow") = {5, 6};
Physical Surface("fluid") = {1};
