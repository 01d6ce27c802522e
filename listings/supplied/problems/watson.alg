'COMMENT' SUPPLIED: WATSON'S FIT OF A POLYNOMIAL Z TO THE EQUATION DZ/DY=1+Z↑2,
          AT 30 POINTS Y FROM 0 TO 1;
'PROCEDURE' WATSON AT(X,I,Y,Z,RESIDUAL);
'VALUE' I; 'ARRAY' X; 'INTEGER' I; 'REAL' Y,Z,RESIDUAL;
'BEGIN'
      Y:=(I-1)/29;
      Z:=X[1]+Y*(X[2]+Y*(X[3]+Y*(X[4]+Y*(X[5]+Y*X[6]))));
      RESIDUAL:=X[2]+Y*(2*X[3]+Y*(3*X[4]+Y*(4*X[5]+Y*(5*X[6]))))-Z↑2-1
'END';
'PROCEDURE' WATSON(F,X);
'ARRAY' F,X;
'BEGIN'
      'INTEGER' I;
      'REAL' Y,Z,RESIDUAL,SUM;
      SUM:=0;
      'FOR' I:=1 'STEP' 1 'UNTIL' 30 'DO'
      'BEGIN' WATSON AT(X,I,Y,Z,RESIDUAL); SUM:=SUM+RESIDUAL↑2 'END';
      F[0]:=SUM+X[1]↑2
'END';
'PROCEDURE' WATSON SLOPES(G,X);
'ARRAY' G,X;
'BEGIN'
      'INTEGER' I,J;
      'REAL' Y,Z,RESIDUAL,POWER;
      'FOR' J:=1 'STEP' 1 'UNTIL' 6 'DO' G[0,J]:=0;
      'FOR' I:=1 'STEP' 1 'UNTIL' 30 'DO'
      'BEGIN'
            WATSON AT(X,I,Y,Z,RESIDUAL);
            G[0,1]:=G[0,1]-4*RESIDUAL*Z;
            POWER:=1;
            'FOR' J:=1 'STEP' 1 'UNTIL' 5 'DO'
            'BEGIN'
                  G[0,J+1]:=G[0,J+1]+2*RESIDUAL*POWER*(J-2*Z*Y);
                  POWER:=POWER*Y
            'END'
      'END';
      G[0,1]:=G[0,1]+2*X[1]
'END';
