// A quarter of the flow about a delta wing of length 1, whose leading edges are swept by 45°. Its
// sections across the stream are diamonds.
size = 0.3;
Point(1) = {0, 0, 0, size};
Point(2) = {1, 0.15, 0, size};
Point(3) = {1, 0, 1, size};
Point(4) = {-0.2, 0, 0, size};
Point(5) = {-0.2, 0, 1.2, size};
Point(6) = {1, 0, 1.2, size};
Point(7) = {-0.2, 0.8, 0, size};
Point(8) = {-0.2, 0.8, 1.2, size};
Point(9) = {1, 0.8, 1.2, size};
Point(10) = {1, 0.8, 0, size};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 1};
Line(4) = {1, 4};
Line(5) = {4, 5};
Line(6) = {5, 6};
Line(7) = {6, 3};
Line(8) = {7, 8};
Line(9) = {8, 9};
Line(10) = {9, 10};
Line(11) = {10, 7};
Line(12) = {4, 7};
Line(13) = {5, 8};
Line(14) = {6, 9};
Line(15) = {2, 10};

Curve Loop(1) = {1, 2, 3};
Curve Loop(2) = {3, 4, 5, 6, 7};
Curve Loop(3) = {1, 15, 11, -12, -4};
Curve Loop(4) = {2, -7, 14, 10, -15};
Curve Loop(5) = {5, 13, -8, -12};
Curve Loop(6) = {6, 14, -9, -13};
Curve Loop(7) = {8, 9, 10, 11};
For k In {1:7}
  Plane Surface(k) = {k};
EndFor
Surface Loop(1) = {1:7};
Volume(1) = {1};

Physical Surface("wing") = {1};
Physical Surface("symmetry") = {2, 3};
Physical Surface("outflow") = {4};
Physical Surface("inflow") = {5, 6, 7};
Physical Volume("fluid") = {1};
