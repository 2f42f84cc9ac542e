// A pointed nose of length 1 and radius 0.25: a Bezier curve with ten free heights, y1 to y10.
Point(1) = {0, 0, 0, 0.05};
Point(2) = {1 / 11, y1, 0};
Point(3) = {2 / 11, y2, 0};
Point(4) = {3 / 11, y3, 0};
Point(5) = {4 / 11, y4, 0};
Point(6) = {5 / 11, y5, 0};
Point(7) = {6 / 11, y6, 0};
Point(8) = {7 / 11, y7, 0};
Point(9) = {8 / 11, y8, 0};
Point(10) = {9 / 11, y9, 0};
Point(11) = {10 / 11, y10, 0};
Point(12) = {1, 0.25, 0, 0.1};
Point(13) = {1, 0.8, 0, 0.2};
Point(14) = {-0.15, 0.8, 0, 0.2};
Point(15) = {-0.15, 0, 0, 0.1};

Bezier(1) = {1:12};
Line(2) = {12, 13};
Line(3) = {13, 14};
Line(4) = {14, 15};
Line(5) = {15, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("nose") = {1};
Physical Curve("exit") = {2};
Physical Curve("outside") = {3, 4};
Physical Curve("axis") = {5};
