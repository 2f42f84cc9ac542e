// Half the flow ahead of a capsule of radius 1, up to its widest point. The heat shield is a part
// of a sphere, and the shoulder a part of a torus.
SetFactory("OpenCASCADE");
shield = 2;
shoulder = 0.3;
sine = (1 - shoulder) / (shield - shoulder);
cosine = Sqrt(1 - sine^2);
centre = (shield - shoulder) * cosine;

Point(1) = {centre - shield, 0, 0};
Point(2) = {centre, 0, 0};
Point(3) = {centre - shield * cosine, shield * sine, 0};
Point(4) = {0, 1 - shoulder, 0};
Point(5) = {0, 1, 0};
Point(6) = {0, 0, 0};
Circle(1) = {1, 2, 3};
Circle(2) = {3, 4, 5};
Line(3) = {5, 6};
Line(4) = {6, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Extrude {{1, 0, 0}, {0, 0, 0}, Pi} {Surface{1};}
Delete {Point{2, 4};}

Box(2) = {-1.6, -2.4, 0, 1.6, 4.8, 2.4};
BooleanDifference(3) = {Volume{2}; Delete;}{Volume{1}; Delete;};

e = 0.01;
wall() = Surface In BoundingBox{-1, -1.2, -0.2, 0.4, 1.2, 1.2};
mirror() = Surface In BoundingBox{-2, -3, -e, 1, 3, e};
exit() = Surface In BoundingBox{-e, -3, -e, e, 3, 3};
far() = Surface{:};
far() -= {wall(), mirror(), exit()};
Physical Surface("capsule") = {wall()};
Physical Surface("symmetry") = {mirror()};
Physical Surface("outflow") = {exit()};
Physical Surface("inflow") = {far()};
Physical Volume("fluid") = {3};
Mesh.MeshSizeMax = 0.7;
