// Holden's hollow cylinder with a 30° flare, in metres. The axis is y = 0.
r = 0.0325; L = 0.1017; X = 0.22; h = 0.008;
Point(1) = {-0.008, r, 0, h};
Point(2) = {0, r, 0, h / 2};
Point(3) = {L, r, 0, h / 2};
Point(4) = {X, r + (X - L) * Tan(Pi / 6), 0, h / 2};
Point(5) = {X, 0.14, 0, h};
Point(6) = {L, 0.075, 0, h};
Point(7) = {-0.008, 0.05, 0, h};
For k In {1:7}
  Line(k) = {k, k % 7 + 1};
EndFor
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Curve("ahead") = {1};
Physical Curve("wall") = {2, 3};
Physical Curve("outflow") = {4};
Physical Curve("inflow") = {5, 6, 7};
