'BEGIN'
      'COMMENT' THE SIMPLEX PROGRAM OF J. ASAADI, 1971, APPENDIX I, AFTER
                NELDER AND MEAD. RESTORED TEXT: SEE SIMPLEX.TOML;
      'INTEGER' COUNT,I,J,N,H,L,COLIMIT;
      'REAL' A,B,C,CONVER,CRITER,Y1,Y2,Y3,SUMY,STORE,BARY,VAR,X1,X2;
      N:=READ;
      A:=READ;
      B:=READ;
      C:=READ;
      CRITER:=READ;
      COLIMIT:=READ;
      COUNT:=0;
      'BEGIN'
            'REAL' 'ARRAY' P[0:N,1:N],ORP,STL,CENT,SUM,P1,P2,P3,PH[1:N],
                           Y[0:N];
            'COMMENT' INSERT PROCEDURE F1(N,X,Z) HERE;
            'COMMENT' INSERT PROCEDURE F2(PP,F) HERE;
            'PROCEDURE' MAX(A,N,M,ROW);
            'VALUE' N,M,A;
            'INTEGER' N,M,ROW;
            'ARRAY' A;
            'BEGIN'
                  'INTEGER' I;
                  'REAL' Q;
                  Q:=A[M];
                  ROW:=0;
                  'FOR' I:=M+1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        'IF' A[I]>Q 'THEN'
                        'BEGIN'
                              Q:=A[I];
                              ROW:=I;
                        'END' 'ELSE'
                        Q:=Q;
                  'END';
            'END';
            'PROCEDURE' MIN(A,N,M,ROW);
            'VALUE' N,M,A;
            'INTEGER' N,M,ROW;
            'ARRAY' A;
            'BEGIN'
                  'INTEGER' I;
                  'REAL' Q;
                  Q:=A[M];
                  ROW:=0;
                  'FOR' I:=M+1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        'IF' A[I]<Q 'THEN'
                        'BEGIN'
                              Q:=A[I];
                              ROW:=I;
                        'END' 'ELSE'
                        Q:=Q;
                  'END';
            'END';
            'PROCEDURE' REFLECT(A,CEN,NO,N,P,P1);
            'VALUE' A,CEN,NO,N;
            'REAL' A;
            'INTEGER' NO,N;
            'ARRAY' P,P1,CEN;
            'BEGIN'
                  'INTEGER' I;
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  P1[I]:=(1+A)*CEN[I]-A*P[NO,I];
            'END';
            'PROCEDURE' EXPAND(C,CEN,P1,P2,N);
            'VALUE' C,P1,CEN,N;
            'REAL' C;
            'INTEGER' N;
            'ARRAY' CEN,P1,P2;
            'BEGIN'
                  'INTEGER' I;
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  P2[I]:=C*P1[I]+(1-C)*CEN[I];
            'END';
            'PROCEDURE' CONTRACT(B,CEN,P,NO,N,P3);
            'VALUE' CEN,B,NO,N;
            'REAL' B;
            'INTEGER' N,NO;
            'ARRAY' CEN,P,P3;
            'BEGIN'
                  'INTEGER' I;
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  P3[I]:=B*P[NO,I]+(1-B)*CEN[I];
            'END';
            'FOR' J:=1 'STEP' 1 'UNTIL' N 'DO'
            ORP[J]:=READ;
'COMMENT'
          ORIGINAL POINTS;
            'FOR' J:=1 'STEP' 1 'UNTIL' N 'DO'
            STL[J]:=READ;
'COMMENT'
          STEP LENGTH;
            'FOR' I:=0 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  'FOR' J:=1 'STEP' 1 'UNTIL' N 'DO'
                  'IF' I=J 'THEN' P[I,J]:=ORP[J]+STL[J]
                  'ELSE'
                  P[I,J]:=ORP[J];
            'END';
            F1(N,P,Y);
            COUNT:=COUNT+1;
AGAIN:
            VAR:=9999;
            MAX(Y,N,0,H);
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            PH[I]:=P[H,I];
            MIN(Y,N,0,L);
            'FOR' J:=1 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  SUM[J]:=0.0;
                  'FOR' I:=0 'STEP' 1 'UNTIL' N 'DO'
                  SUM[J]:=SUM[J]+P[I,J];
                  CENT[J]:=(SUM[J]-P[H,J])/N;
            'END';
            REFLECT(A,CENT,H,N,P,P1);
            F2(P1,Y1);
            COUNT:=COUNT+1;
            VAR:=0;
            'IF' Y1<Y[L] 'THEN'
            'BEGIN'
                  EXPAND(C,CENT,P1,P2,N);
                  F2(P2,Y2);
                  COUNT:=COUNT+1;
                  VAR:=-1;
            'END' 'ELSE' 'GOTO' L1;
            'IF' Y2<Y[L] 'THEN'
            'BEGIN'
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        P[H,I]:=P2[I];
                        PH[I]:=P[H,I];
                  'END';
                  Y[H]:=Y2;
                  'GOTO' CHECK;
            'END' 'ELSE'
            'BEGIN'
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        P[H,I]:=P1[I];
                        PH[I]:=P[H,I];
                  'END';
                  Y[H]:=Y1;
                  'GOTO' CHECK;
            'END';
L1:         'IF' Y[1]>Y[0] 'THEN'
            'BEGIN'
                  X1:=Y[1];
                  X2:=Y[0];
            'END' 'ELSE'
            'BEGIN'
                  X1:=Y[0];
                  X2:=Y[1];
            'END';
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  'IF' Y[I]>X1 'THEN'
                  'BEGIN'
                        X2:=X1;
                        X1:=Y[I];
                  'END';
                  'IF' Y[I]>X2 'AND' Y[I]<X1 'THEN' X2:=Y[I];
            'END';
            'IF' Y1>X2 'THEN' 'GOTO' L2
            'ELSE'
            'BEGIN'
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        P[H,I]:=P1[I];
                        PH[I]:=P[H,I];
                  'END';
                  Y[H]:=Y1;
                  'GOTO' CHECK;
            'END';
L2:         'IF' Y1>Y[H] 'THEN' 'GOTO' L3
            'ELSE'
            'BEGIN'
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        P[H,I]:=P1[I];
                        PH[I]:=P[H,I];
                  'END';
            'END';
L3:         CONTRACT(B,CENT,P,H,N,P3);
            F2(P3,Y3);
            COUNT:=COUNT+1;
            VAR:=1;
            'IF' Y3>Y[H] 'THEN'
            'BEGIN'
                  'FOR' I:=0 'STEP' 1 'UNTIL' N 'DO'
                  'FOR' J:=1 'STEP' 1 'UNTIL' N 'DO'
                  P[I,J]:=(P[I,J]+P[L,J])/2;
                  F1(N,P,Y);
                  'GOTO' CHECK;
            'END' 'ELSE'
            'BEGIN'
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        P[H,I]:=P3[I];
                        PH[I]:=P[H,I];
                  'END';
                  Y[H]:=Y3;
            'END';
CHECK:
            SUMY:=STORE:=0.0;
            'FOR' I:=0 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  SUMY:=SUMY+Y[I];
            'END';
            BARY:=SUMY/N;
            'FOR' I:=0 'STEP' 1 'UNTIL' N 'DO'
            STORE:=STORE+(Y[I]-BARY)*(Y[I]-BARY);
            CONVER:=SQRT(STORE/N);
            'IF' COUNT>COLIMIT 'THEN' 'GOTO' FINISH;
            'IF' CONVER<CRITER 'THEN' 'GOTO' FINISH
            'ELSE'
            'GOTO' AGAIN;
FINISH:
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  PRINT(P[H,I],0,10);
            'END';
            'IF' VAR=0 'THEN' PRINT(Y1,0,10);
            'IF' VAR=-1 'THEN' PRINT(Y2,0,10);
            'IF' VAR=1 'THEN' PRINT(Y3,0,10);
      'END';
'END';
