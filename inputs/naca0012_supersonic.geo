// The flow above a NACA 0012, in a box that holds its bow shock.
nose_size = 0.015;
tail_size = 0.15;
Include "naca0012.geo";
Point(101) = {1.5, 0, 0, 0.25};
Point(102) = {1.5, 2.5, 0, 0.5};
Point(103) = {-0.5, 2.5, 0, 0.8};
Point(104) = {-0.5, 0, 0, 0.25};

Line(2) = {tail, 101};
Line(3) = {101, 102};
Line(4) = {102, 103};
Line(5) = {103, 104};
Line(6) = {104, 1};
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("airfoil") = {1};
Physical Curve("axis") = {2, 6};
Physical Curve("outflow") = {3};
Physical Curve("inflow") = {4, 5};
Physical Surface("fluid") = {1};
