repo:
  namespace: rankine
  api: v2.0
