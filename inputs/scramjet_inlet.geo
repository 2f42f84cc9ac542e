// Two ramps of 6 degrees each, a cowl with a sharp lip, and a straight isolator.
first = Tan(6 * Pi / 180);
second = Tan(12 * Pi / 180);
lip = 1.4;
shoulder = 1.65;
floor = 0.75 * first + (shoulder - 0.75) * second;
roof = floor + 0.03;
end = 2.1;
size = 0.1;

Point(1) = {-0.15, 0, 0, size};
Point(2) = {0, 0, 0, size};
Point(3) = {0.75, 0.75 * first, 0, size};
Point(4) = {shoulder, floor, 0, 0.4 * size};
Point(5) = {end, floor, 0, 0.4 * size};
Point(6) = {end, roof, 0, 0.4 * size};
Point(7) = {lip, roof, 0, 0.4 * size};
Point(8) = {end, roof + 0.06, 0, size};
Point(9) = {end, 0.75, 0, size};
Point(10) = {-0.15, 0.75, 0, size};
For k In {1:10}
  Line(k) = {k, k % 10 + 1};
EndFor
Curve Loop(1) = {1:10};
Plane Surface(1) = {1};

Physical Curve("symmetry") = {1};
Physical Curve("body") = {2, 3, 4};
Physical Curve("cowl") = {6, 7};
Physical Curve("outflow") = {5, 8};
Physical Curve("farfield") = {9, 10};
Physical Surface("fluid") = {1};
