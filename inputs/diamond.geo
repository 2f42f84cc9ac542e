// The upper half of a diamond of chord 1 and half-angle 10 degrees.
size = 0.25;
Point(1) = {-0.3, 0, 0, size};
Point(2) = {0, 0, 0, 0.6 * size};
Point(3) = {0.5, 0.5 * Tan(10 * Pi / 180), 0, 0.4 * size};
Point(4) = {1, 0, 0, 0.6 * size};
Point(5) = {1.3, 0, 0, size};
Point(6) = {1.3, 1.3, 0, size};
Point(7) = {-0.3, 1.3, 0, 2 * size};

For k In {1:7}
  Line(k) = {k, k % 7 + 1};
EndFor
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};

Physical Curve("axis") = {1, 4};
Physical Curve("diamond") = {2, 3};
Physical Curve("outflow") = {5};
Physical Curve("inflow") = {6, 7};
Physical Surface("fluid") = {1};
