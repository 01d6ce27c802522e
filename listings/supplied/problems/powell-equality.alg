'COMMENT' SUPPLIED: POWELL'S PRODUCT, WITH EQUALITY CONSTRAINTS;
'PROCEDURE' POWELL EQUALITY(F,X);
'ARRAY' F,X;
'BEGIN'
      F[0]:=X[1]*X[2]*X[3]*X[4]*X[5];
      F[1]:=X[1]↑2+X[2]↑2+X[3]↑2+X[4]↑2+X[5]↑2-10;
      F[2]:=X[2]*X[3]-5*X[4]*X[5];
      F[3]:=X[1]↑3+X[2]↑3+1
'END';
'PROCEDURE' POWELL EQUALITY SLOPES(G,X);
'ARRAY' G,X;
'BEGIN'
      'INTEGER' J;
      G[0,1]:=X[2]*X[3]*X[4]*X[5];
      G[0,2]:=X[1]*X[3]*X[4]*X[5];
      G[0,3]:=X[1]*X[2]*X[4]*X[5];
      G[0,4]:=X[1]*X[2]*X[3]*X[5];
      G[0,5]:=X[1]*X[2]*X[3]*X[4];
      'FOR' J:=1 'STEP' 1 'UNTIL' 5 'DO' G[1,J]:=2*X[J];
      G[2,2]:=X[3]; G[2,3]:=X[2]; G[2,4]:=-5*X[5]; G[2,5]:=-5*X[4];
      G[3,1]:=3*X[1]↑2; G[3,2]:=3*X[2]↑2
'END';
