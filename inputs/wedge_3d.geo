// A duct whose floor turns up by 10 degrees at x = 0.
size = 0.4;
Point(1) = {-0.5, 0, 0, size};
Point(2) = {0, 0, 0, size};
Point(3) = {1, Tan(10 * Pi / 180), 0, size};
Point(4) = {1, 1.2, 0, size};
Point(5) = {-0.5, 1.2, 0, size};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
duct[] = Extrude {0, 0, 0.6} { Surface{1}; };

Physical Surface("sides") = {1, duct[0]};
Physical Surface("floor") = {duct[2]};
Physical Surface("ramp") = {duct[3]};
Physical Surface("outflow") = {duct[4]};
Physical Surface("inflow") = {duct[5], duct[6]};
Physical Volume("fluid") = {duct[1]};
