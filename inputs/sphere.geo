// A quarter of the flow ahead of a unit sphere. The outer boundary is part of a larger sphere.
near = 0.33;
far = 0.8;
Point(1) = {0, 0, 0};
Point(2) = {-1, 0, 0, near};
Point(3) = {0, 1, 0, near};
Point(4) = {0, 0, 1, near};
Point(5) = {1, 0, 0};
Point(6) = {-2.2, 0, 0, 0.6 * far};
Point(7) = {0, Sqrt(3.2^2 - 1), 0, far};
Point(8) = {0, 0, Sqrt(3.2^2 - 1), far};

Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {4, 1, 2};
Circle(4) = {6, 5, 7};
Circle(5) = {7, 1, 8};
Circle(6) = {8, 5, 6};
Line(7) = {2, 6};
Line(8) = {3, 7};
Line(9) = {4, 8};

Curve Loop(1) = {1, 2, 3};
Surface(1) = {1} In Sphere {1};
Curve Loop(2) = {4, 5, 6};
Surface(2) = {2} In Sphere {5};
Curve Loop(3) = {1, 8, -4, -7};
Plane Surface(3) = {3};
Curve Loop(4) = {3, 7, -6, -9};
Plane Surface(4) = {4};
Curve Loop(5) = {2, 9, -5, -8};
Plane Surface(5) = {5};
Surface Loop(1) = {1:5};
Volume(1) = {1};

Physical Surface("sphere") = {1};
Physical Surface("inflow") = {2};
Physical Surface("symmetry") = {3, 4};
Physical Surface("outflow") = {5};
Physical Volume("fluid") = {1};
