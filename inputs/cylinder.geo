// The flow ahead of a cylinder, above its axis of symmetry. Sizes grow away from the wall.
DefineConstant[ radius = 1 ];
size = 1.5 * radius;

Point(1) = {0, 0, 0};
Point(2) = {-4 * radius, 0, 0, size};
Point(3) = {-radius, 0, 0, 0.45 * size};
Point(4) = {0, radius, 0, 0.45 * size};
Point(5) = {0, 8 * radius, 0, 1.3 * size};
Point(6) = {-4 * radius, 8 * radius, 0, 1.6 * size};

Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {6, 2};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("axis") = {1};
Physical Curve("cylinder") = {2};
Physical Curve("outflow") = {3};
Physical Curve("inflow") = {4, 5};
Physical Surface("fluid") = {1};
