'COMMENT' SUPPLIED: THE SQUARED DISTANCE OF THE OBJECTIVE FROM THE LEVEL XK, PLUS
          T, THE SUM OF THE SQUARED VIOLATIONS;
'PROCEDURE' MERIT(X,F);
'ARRAY' X; 'REAL' F;
'BEGIN'
      'INTEGER' I;
      'REAL' U;
      EVALUATE(X);
      T:=0;
      'FOR' I:=1 'STEP' 1 'UNTIL' NC 'DO'
      'BEGIN'
            U:=VIOLATION(I);
            T:=T+U↑2;
            WEIGHT[I]:=2*U
      'END';
      U:=TEMP[0]-XK;
      WEIGHT[0]:=2*U;
      F:=U↑2+T;
      REQUIRE FINITE(F)
'END' OF MERIT;
