// A plate and a ramp of 18.5 degrees.
Point(1) = {-0.15, 0, 0, 0.2}; Point(2) = {0, 0, 0, 0.14}; Point(3) = {1, 0, 0, 0.14};
Point(4) = {2.4, 0.46856, 0, 0.2}; Point(5) = {2.4, 1.6, 0, 0.3}; Point(6) = {-0.15, 0.6, 0, 0.2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Physical Curve("ahead") = {1}; Physical Curve("wall") = {2, 3};
Physical Curve("exit") = {4}; Physical Curve("far") = {5, 6};
