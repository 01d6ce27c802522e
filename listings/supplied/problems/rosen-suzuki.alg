'COMMENT' SUPPLIED: ROSEN AND SUZUKI'S QUADRATIC, WITH QUADRATIC CONSTRAINTS;
'PROCEDURE' ROSEN SUZUKI(F,X);
'ARRAY' F,X;
'BEGIN'
      F[0]:=X[1]↑2+X[2]↑2+2*X[3]*X[3]+X[4]↑2-5*X[1]-5*X[2]-21*X[3]+7*X[4];
      F[1]:=-X[1]↑2-X[2]↑2-X[3]↑2-X[4]↑2-X[1]+X[2]-X[3]+X[4]+8;
      F[2]:=-X[1]↑2-2*X[2]*X[2]-X[3]↑2-2*X[4]*X[4]+X[1]+X[4]+10;
      F[3]:=-2*X[1]*X[1]-X[2]↑2-X[3]↑2-2*X[1]+X[2]+X[4]+5
'END';
'PROCEDURE' ROSEN SUZUKI SLOPES(G,X);
'ARRAY' G,X;
'BEGIN'
      G[0,1]:=2*X[1]-5;   G[0,2]:=2*X[2]-5;
      G[0,3]:=4*X[3]-21;  G[0,4]:=2*X[4]+7;
      G[1,1]:=-2*X[1]-1;  G[1,2]:=-2*X[2]+1;
      G[1,3]:=-2*X[3]-1;  G[1,4]:=-2*X[4]+1;
      G[2,1]:=-2*X[1]+1;  G[2,2]:=-4*X[2];
      G[2,3]:=-2*X[3];    G[2,4]:=-4*X[4]+1;
      G[3,1]:=-4*X[1]-2;  G[3,2]:=-2*X[2]+1;
      G[3,3]:=-2*X[3];    G[3,4]:=1
'END';
