'COMMENT' SUPPLIED: BOX'S FIT OF TWO EXPONENTIALS, AT T = 0.1, 0.2, ... 1;
'PROCEDURE' BOX(F,X);
'ARRAY' F,X;
'BEGIN'
      'INTEGER' I;
      'REAL' T,RESIDUAL;
      F[0]:=0;
      'FOR' I:=1 'STEP' 1 'UNTIL' 10 'DO'
      'BEGIN'
            T:=I/10;
            RESIDUAL:=EXP(-X[1]*T)-EXP(-X[2]*T)-X[3]*(EXP(-T)-EXP(-10*T));
            F[0]:=F[0]+RESIDUAL↑2
      'END'
'END';
'PROCEDURE' BOX SLOPES(G,X);
'ARRAY' G,X;
'BEGIN'
      'INTEGER' I;
      'REAL' T,FIRST,SECOND,TARGET,RESIDUAL;
      G[0,1]:=G[0,2]:=G[0,3]:=0;
      'FOR' I:=1 'STEP' 1 'UNTIL' 10 'DO'
      'BEGIN'
            T:=I/10;
            FIRST:=EXP(-X[1]*T);
            SECOND:=EXP(-X[2]*T);
            TARGET:=EXP(-T)-EXP(-10*T);
            RESIDUAL:=FIRST-SECOND-X[3]*TARGET;
            G[0,1]:=G[0,1]-2*RESIDUAL*(T*FIRST);
            G[0,2]:=G[0,2]+2*RESIDUAL*(T*SECOND);
            G[0,3]:=G[0,3]-2*RESIDUAL*TARGET
      'END'
'END';
