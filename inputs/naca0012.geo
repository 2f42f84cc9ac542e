// The upper surface of a NACA 0012 of chord 1 with a closed trailing edge: curve 1, from point 1
// at the nose to point `tail`. The including file sets nose_size and tail_size.
tail = 81;
For k In {1:tail}
  s = Sin(Pi / 2 * (k - 1) / (tail - 1));
  x = s^2;
  y = 0.6 * (0.2969 * s - 0.1260 * x - 0.3516 * x^2 + 0.2843 * x^3 - 0.1036 * x^4);
  Point(k) = {x, (k < tail) * y, 0, (k < tail) ? nose_size : tail_size};
EndFor
Spline(1) = {1:tail};
