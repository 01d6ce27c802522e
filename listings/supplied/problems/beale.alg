'COMMENT' SUPPLIED: BEALE'S QUADRATIC, WITH LINEAR CONSTRAINTS;
'PROCEDURE' BEALE(F,X);
'ARRAY' F,X;
'BEGIN'
      F[0]:=9-8*X[1]-6*X[2]-4*X[3]
            +2*X[1]*X[1]+2*X[2]*X[2]+X[3]↑2+2*X[1]*X[2]+2*X[1]*X[3];
      F[1]:=X[1];
      F[2]:=X[2];
      F[3]:=X[3];
      F[4]:=-X[1]-X[2]-2*X[3]+3
'END';
'PROCEDURE' BEALE SLOPES(G,X);
'ARRAY' G,X;
'BEGIN'
      G[0,1]:=-8+4*X[1]+2*X[2]+2*X[3];
      G[0,2]:=-6+4*X[2]+2*X[1];
      G[0,3]:=-4+2*X[3]+2*X[1];
      G[1,1]:=G[2,2]:=G[3,3]:=1;
      G[4,1]:=G[4,2]:=-1; G[4,3]:=-2
'END';
