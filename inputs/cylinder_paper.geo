// The domain of cylinder.geo in 48 triangles: 4 layers from the wall outward, each of 6 by 2.
Point(1) = {0, 0, 0};
Point(2) = {-4, 0, 0};
Point(3) = {-1, 0, 0};
Point(4) = {0, 1, 0};
Point(5) = {0, 8, 0};
Point(6) = {-4, 8, 0};

Line(1) = {3, 2};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {2, 6};
Curve Loop(1) = {-1, 2, 3, 4, -5};
Plane Surface(1) = {1};

Transfinite Curve{1, 3} = 5 Using Progression 0.85;
Transfinite Curve{2} = 7;
Transfinite Curve{4} = 3;
Transfinite Curve{5} = 5 Using Progression 1.6;
Transfinite Surface{1} = {2, 3, 4, 5};
Mesh.Smoothing=20;

Physical Curve("axis") = {1};
Physical Curve("cylinder") = {2};
Physical Curve("outflow") = {3};
Physical Curve("inflow") = {4, 5};
Physical Surface("fluid") = {1};
