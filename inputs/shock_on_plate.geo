// A plate from the origin on. A shock at 30.8° enters on the left, and would meet it at x = 0.08 m.
size = 0.02;
Point(1) = {-0.01, 0, 0, size};
Point(2) = {0, 0, 0, size};
Point(3) = {0.16, 0, 0, size};
Point(4) = {0.16, 0.1, 0, 1.5 * size};
Point(5) = {-0.01, 0.1, 0, 1.5 * size};
Point(6) = {-0.01, 0.09 * Tan(30.8 * Pi / 180), 0, size};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 6};
Line(6) = {6, 1};
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("ahead") = {1};
Physical Curve("plate") = {2};
Physical Curve("outflow") = {3};
Physical Curve("shocked") = {4, 5};
Physical Curve("inflow") = {6};
Physical Surface("fluid") = {1};
