// The flow above a NACA 0012, out to 8 chords.
nose_size = 0.02;
tail_size = 0.1;
Include "naca0012.geo";
Point(101) = {8.5, 0, 0, 4};
Point(102) = {8.5, 8, 0, 4};
Point(103) = {-7.5, 8, 0, 4};
Point(104) = {-7.5, 0, 0, 4};

Line(2) = {tail, 101};
Line(3) = {101, 102};
Line(4) = {102, 103};
Line(5) = {103, 104};
Line(6) = {104, 1};
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("airfoil") = {1};
Physical Curve("axis") = {2, 6};
Physical Curve("farfield") = {3, 4, 5};
Physical Surface("fluid") = {1};
