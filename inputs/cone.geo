// Half the flow about a cone of 15° and length 1.
SetFactory("OpenCASCADE");
Box(1) = {-0.3, -0.9, 0, 1.3, 2, 0.9};
Cone(2) = {0, 0, 0, 1, 0, 0, 0, Tan(15 * Pi / 180)};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

e = 0.01;
wall() = Surface In BoundingBox{-e, -0.4, -0.4, 1 + e, 0.4, 0.4};
mirror() = Surface In BoundingBox{-1, -2, -e, 2, 2, e};
exit() = Surface In BoundingBox{1 - e, -2, -e, 1 + e, 2, 2};
far() = Surface{:};
far() -= {wall(), mirror(), exit()};
Physical Surface("cone") = {wall()};
Physical Surface("symmetry") = {mirror()};
Physical Surface("outflow") = {exit()};
Physical Surface("inflow") = {far()};
Physical Volume("fluid") = {3};
Mesh.MeshSizeMax = 0.35;
