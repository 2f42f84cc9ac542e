// A plate and a ramp of 15 degrees.
Point(1) = {-0.2, 0, 0, 0.2}; Point(2) = {0, 0, 0, 0.1}; Point(3) = {1, 0, 0, 0.1};
Point(4) = {2, Tan(Pi / 12), 0, 0.2}; Point(5) = {2, 1.5, 0, 0.3}; Point(6) = {-0.2, 0.6, 0, 0.2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Physical Curve("ahead") = {1}; Physical Curve("wall") = {2, 3};
Physical Curve("exit") = {4}; Physical Curve("far") = {5, 6};
