'COMMENT' FLEPOMIN, FROM J. ASAADI, 1971, APPENDIX I, AFTER M. WELLS AND
          R. FLETCHER. RESTORED TEXT: SEE FLEPOMIN.TOML;
'PROCEDURE' FLEPOMIN(N,X,F,EPS,FUNCT,CONV,LIMIT,H,LOADH);
'VALUE' N,EPS,LOADH,LIMIT;
'INTEGER' N,LIMIT;
'REAL' F,EPS;
'BOOLEAN' CONV,LOADH;
'ARRAY' X,H;
'PROCEDURE' FUNCT;
'BEGIN'
      'REAL' OLDF,SG,GHG,STEP,ITA,FA,FB,GA,GB,W,Z,LAMBDA;
      'INTEGER' I,J,K,COUNT;
      'ARRAY' G,S,GAMMA,SIGMA[1:N];
      'COMMENT' INSERT PROCEDURE FUNCT HERE;
      'REAL' 'PROCEDURE' DOT(A,B);
      'ARRAY' A,B;
      'BEGIN'
            'INTEGER' I;
            'REAL' S;
            S:=0;
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            S:=S+A[I]*B[I];
            DOT:=S;
      'END';
      'REAL' 'PROCEDURE' UPDOT(A,B,I);
      'VALUE' I;
      'ARRAY' A,B;
      'INTEGER' I;
      'BEGIN'
            'INTEGER' J,K;
            'REAL' S;
            K:=I;
            S:=0;
            'FOR' J:=1 'STEP' 1 'UNTIL' I-1 'DO'
            'BEGIN'
                  S:=S+A[K]*B[J];
                  K:=K+N-J;
            'END';
            'FOR' J:=I 'STEP' 1 'UNTIL' N 'DO'
            S:=S+A[K+J-I]*B[J];
            UPDOT:=S;
      'END';
SET INITIAL H:
      'IF' LOADH 'THEN'
            'BEGIN'
                  K:=1;
                  'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                  'BEGIN'
                        H[K]:=1;
                        'FOR' J:=1 'STEP' 1 'UNTIL' N-I 'DO'
                        H[K+J]:=0;
                        K:=K+N-I+1;
                  'END';
            'END';
START OF MINIMIZATION:
      CONV:='TRUE';
      STEP:=1;
      FUNCT(N,X,F,G);
      'FOR' COUNT:=1,COUNT+1 'WHILE' OLDF>F 'DO'
      'BEGIN'
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  SIGMA[I]:=X[I];
                  GAMMA[I]:=G[I];
                  S[I]:=-UPDOT(H,G,I);
            'END' PRESERVATION OF X,G, AND FORMATION OF S;
            FB:=F;
            GB:=DOT(G,S);
            'IF' GB 'GE' 0 'THEN' 'GOTO' EXIT;
            OLDF:=F;
            ITA:=STEP;
EXTRAPOLATE:
            FA:=FB; GA:=GB;
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            X[I]:=X[I]+ITA*S[I];
            FUNCT(N,X,F,G);
            FB:=F; GB:=DOT(G,S);
            'IF' GB<0 'AND' FB<FA 'THEN'
            'BEGIN'
                  ITA:=4*ITA; STEP:=4*STEP;
                  'GOTO' EXTRAPOLATE
            'END';
INTERPOLATE:
            'IF' ITA<0.00005 'THEN' 'GOTO' SKIP;
            Z:=3*(FA-FB)/ITA+GA+GB;
            W:=Z'**'2-GA*GB;
            W:='IF' W<0 'THEN' 0 'ELSE' SQRT(W);
            LAMBDA:=ITA*(1-('IF' GA+Z 'GE' 0 'THEN'
                    (GA+Z+W)/(GA+GB+2*Z)
                    'ELSE' GA/(GA+Z-W)));
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            X[I]:=X[I]-LAMBDA*S[I];
            FUNCT(N,X,F,G);
            'IF' F>FA 'OR' F>FB 'THEN'
            'BEGIN'
                  STEP:=STEP/4;
                  'IF' FB<FA 'THEN'
                  'BEGIN'
                        'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
                        X[I]:=X[I]+LAMBDA*S[I];
                        FUNCT(N,X,F,G)
                  'END'
                        'ELSE'
                  'BEGIN'
                        GB:=DOT(G,S);
                        'IF' GB<0 'AND' COUNT>N 'AND' STEP<&-6
                        'THEN' 'GOTO' EXIT;
                        FB:=F; ITA:=ITA-LAMBDA;
                        'GOTO' INTERPOLATE
                  'END';
SKIP:
            'END' OF SEARCH ALONG S;
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  SIGMA[I]:=X[I]-SIGMA[I];
                  GAMMA[I]:=G[I]-GAMMA[I];
            'END';
            SG:=DOT(SIGMA,GAMMA);
            'IF' COUNT 'GE' N 'THEN'
            'BEGIN'
                  'IF' SQRT(DOT(S,S))<EPS 'AND'
                  SQRT(DOT(SIGMA,SIGMA))<EPS 'THEN' 'GOTO' FINISH;
            'END';
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            S[I]:=UPDOT(H,GAMMA,I);
            GHG:=DOT(S,GAMMA);
            K:=1;
            'IF' SG=0 'OR' GHG=0 'THEN' 'GOTO' TEST;
            'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
            'FOR' J:=I 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  H[K]:=H[K]+SIGMA[I]*SIGMA[J]/SG-S[I]*S[J]/GHG;
                  K:=K+1
            'END' UPDATING OF H;
TEST:       'IF' COUNT>LIMIT 'THEN' 'GOTO' EXIT;
      'END' OF LOOP CONTROLLED BY COUNT;
      'GOTO' FINISH;
EXIT: CONV:='FALSE';
FINISH:
'END' OF FLEPOMIN;
