// A hemisphere, a cylinder and a flare of 25 degrees, about the x axis.
Point(1) = {-1.8, 0, 0, 0.3}; Point(2) = {-1, 0, 0, 0.2}; Point(3) = {0, 1, 0, 0.3};
Point(4) = {4, 1, 0, 0.4}; Point(5) = {7, 2.4, 0, 0.5}; Point(6) = {7, 6, 0, 1.2};
Point(7) = {-1.8, 2.5, 0, 0.6}; Point(8) = {0, 0, 0};
Line(1) = {1, 2}; Circle(2) = {2, 8, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 1};
Curve Loop(1) = {1:7}; Plane Surface(1) = {1};
Physical Curve("axis") = {1}; Physical Curve("wall") = {2:4};
Physical Curve("exit") = {5}; Physical Curve("far") = {6, 7};
