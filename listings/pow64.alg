'COMMENT' POWELL 64, FROM J. ASAADI, 1971, APPENDIX I, AFTER M. J. D. POWELL.
          RESTORED TEXT: SEE POW64.TOML;
'PROCEDURE' POW64(X,E,N,ESCALE,IPRINT,ICON,MAXIT,F);
'REAL' ESCALE;
'INTEGER' N,IPRINT,ICON,MAXIT;
'ARRAY' X,E,F;
'BEGIN'
      'ARRAY' W[1:N*(N+3)];
      'REAL' DDMAG,FKEEP,SCER,SUM,FP,DMAX,DACC,DDMX,
             D,DL,FPREV,FA,DA,DD,FB,DB,FHOLD,DMAG,FC
             ,DC,A,B,DI,FI,AAA;
      'INTEGER' JJ,JJJ,K,NFCC,IND,INN,I,J,ITERC,ISGRAD,
                ITONE,IXP,IDIRN,ILINE,IS,JIL;
      'SWITCH' SW1:=L10,L11,L12,L13,L14,L96,L5,L7,L8,L58,
                    L18,L15,L24,L21,L23,L83,L25,L26,L28,
                    L29,L71,L30,L34,L44,L86,L45,L47,L41,
                    L50,L51,L94,L92,L87,L61,L37,L38,L72,
                    L53,L76,L78,L88,L35,L108,L101,L105,
                    L115,L113,L107,L106,L20;
      'COMMENT' INSERT PROCEDURE FUNCT HERE;
      DDMAG:=0.1*ESCALE;
      SCER:=0.05/ESCALE;
      JJ:=N*N+N;
      JJJ:=JJ+N;
      K:=N+1;
      NFCC:=IND:=INN:=ITERC:=1;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            'FOR' J:=1 'STEP' 1 'UNTIL' N 'DO'
            'BEGIN'
                  'IF' I=J
                             'THEN'
                  'BEGIN'
                        W[K]:=ABS(E[I]);
                        W[I]:=ESCALE;
                  'END' 'ELSE'
                  W[K]:=0;
                  K:=K+1;
            'END';
      'END';
      ISGRAD:=2;
      FUNCT(1,X,F);
      FKEEP:=2*ABS(F[1]);
L5:   ITONE:=1;
      FP:=F[1];
      SUM:=0;
      IXP:=JJ;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            IXP:=IXP+1;
            W[IXP]:=X[I,1];
      'END';
      IDIRN:=N+1;
      ILINE:=1;
L7:   DMAX:=W[ILINE];
      DACC:=DMAX*SCER;
      DMAG:='IF' DDMAG<0.1*DMAX 'THEN' DDMAG 'ELSE' 0.1*DMAX;
      DMAG:='IF' DMAG>20*DACC 'THEN' DMAG 'ELSE' 20*DACC;
      DDMX:=10*DMAG;
      'IF' ITONE=3 'THEN' 'GOTO' L71;
      DL:=0; D:=DMAG;
      FPREV:=F[1];
      IS:=5;
      FA:=F[1];
      DA:=DL;
L8:   DD:=D-DL;
      DL:=D;
L58:  K:=IDIRN;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            X[I,1]:=X[I,1]+DD*W[K];
            K:=K+1;
      'END';
      FUNCT(1,X,F);
      NFCC:=NFCC+1;
      'GOTO' SW1[IS];
L14:  'IF' F[1]<FA 'THEN' 'GOTO' L15;
      'IF' F[1]>FA 'THEN' 'GOTO' L24;
      'IF' ABS(D)>DMAX 'THEN' 'GOTO' L18;
      D:=2*D;
      'GOTO' L8;
L18:  WRITETEXT('('MAXIMUM%CHANGE%DOES%NOT%ALTER%FUNCTION')');
      'GOTO' L20;
L15:  FB:=F[1];
      DB:=D;
      'GOTO' L21;
L24:  FB:=FA;
      DB:=DA;
      FA:=F[1];
      DA:=D;
L21:  'IF' ISGRAD=1 'THEN' 'GOTO' L83;
L23:  D:=2*DB-DA;
      IS:=1;
      'GOTO' L8;
L83:  D:=0.5*(DA+DB-(FA-FB)/(DA-DB));
      IS:=4;
      'IF' (DA-D)*(D-DB) 'GE' 0 'THEN' 'GOTO' L8;
L25:  IS:=1;
      'IF' ABS(D-DB) 'LE' DDMX 'THEN' 'GOTO' L8;
L26:  D:=DB+('IF' DB 'GE' DA 'THEN' ABS(DDMX)
             'ELSE' (-ABS(DDMX)));
      IS:=1;
      DDMX:=2*DDMX;
      DDMAG:=2*DDMAG;
      'IF' DDMX 'LE' DMAX 'THEN' 'GOTO' L8;
      DDMX:=DMAX;
      'GOTO' L8;
L13:  'IF' F[1] 'GE' FA 'THEN' 'GOTO' L23;
L28:  FC:=FB;
      DC:=DB;
L29:  FB:=F[1];
      DB:=D;
      'GOTO' L30;
L12:  'IF' F[1] 'LE' FB 'THEN' 'GOTO' L28;
      FA:=F[1];
      DA:=D;
      'GOTO' L30;
L11:  'IF' F[1] 'GE' FB 'THEN' 'GOTO' L10;
      FA:=FB;
      DA:=DB;
      'GOTO' L29;
L71:  DL:=D:=1;
      DDMX:=5;
      FA:=FP;
      DA:=-1;
      FB:=FHOLD;
      DB:=0;
L10:  FC:=F[1];
      DC:=D;
L30:  A:=(DB-DC)*(FA-FC);
      B:=(DC-DA)*(FB-FC);
      'IF' (A+B)*(DA-DC)>0 'THEN' 'GOTO' L34;
      FA:=FB;
      DA:=DB;
      FB:=FC;
      DB:=DC;
      'GOTO' L26;
L34:  D:=0.5*(A*(DB+DC)+B*(DA+DC))/(A+B);
      DI:=DB;
      FI:=FB;
      'IF' FB 'LE' FC 'THEN' 'GOTO' L44;
      DI:=DC;
      FI:=FC;
L44:  'IF' ITONE 'NE' 3 'THEN' 'GOTO' L86;
      ITONE:=2;
      'GOTO' L45;
L86:  'IF' ABS(D-DI) 'LE' DACC 'THEN' 'GOTO' L41;
      'IF' ABS(D-DI) 'LE' 0.03*ABS(D) 'THEN' 'GOTO' L41;
L45:  'IF' (DA-DC)*(DC-D)<0 'THEN' 'GOTO' L47;
      FA:=FB;
      DA:=DB;
      FB:=FC;
      DB:=DC;
      'GOTO' L25;
L47:  IS:=2;
      'IF' (DB-D)*(D-DC) 'GE' 0 'THEN' 'GOTO' L8;
      IS:=3;
      'GOTO' L8;
L41:  F[1]:=FI;
      D:=DI-DL;
      DD:=SQRT((DC-DB)*(DC-DA)*(DA-DB)/(A+B));
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            X[I,1]:=X[I,1]+D*W[IDIRN];
            W[IDIRN]:=DD*W[IDIRN];
            IDIRN:=IDIRN+1
      'END';
      W[ILINE]:=W[ILINE]/DD;
      ILINE:=ILINE+1;
      'IF' IPRINT 'NE' 1 'THEN' 'GOTO' L51;
L50:  PRINT(ITERC,0,10);
      PRINT(NFCC,0,10);
      PRINT(F[1],0,10);
      'IF' IPRINT=2 'THEN' 'GOTO' L53;
L51:  'IF' ITONE=2 'THEN' 'GOTO' L38;
      'IF' FPREV<(F[1]+SUM) 'THEN' 'GOTO' L94;
      SUM:=FPREV-F[1];
      JIL:=ILINE;
L94:  'IF' IDIRN 'LE' JJ 'THEN' 'GOTO' L7;
      'IF' IND=2 'THEN' 'GOTO' L72;
L92:  FHOLD:=F[1];
      IS:=6;
      IXP:=JJ;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            IXP:=IXP+1;
            W[IXP]:=X[I,1]-W[IXP]
      'END';
      DD:=1;
      'GOTO' L58;
L96:  'IF' IND=2 'THEN' 'GOTO' L87;
      'IF' FP<F[1] 'THEN' 'GOTO' L37;
      'IF' ABS(FP-F[1]) 'LE' &-15 'THEN'
      'BEGIN'
            PRINT(F[1],0,10);
            'GOTO' L20;
      'END';
      D:=2*(FP+F[1]-2*FHOLD)/(FP-F[1])↑2;
      'IF' D*(FP-FHOLD-SUM)↑2 'GE' SUM 'THEN' 'GOTO' L37;
L87:  J:=JIL*N+1;
      'IF' J>JJ 'THEN' 'GOTO' L61;
      'FOR' I:=J 'STEP' 1 'UNTIL' JJ 'DO'
      'BEGIN'
            K:=I-N;
            W[K]:=W[I];
      'END';
      'FOR' I:=JIL 'STEP' 1 'UNTIL' N 'DO'
      W[I-1]:=W[I];
L61:  IDIRN:=K:=IDIRN-N;
      ITONE:=3;
      IXP:=JJ;
      AAA:=0;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            IXP:=IXP+1;
            W[K]:=W[IXP];
            'IF' AAA<ABS(W[K]/E[I]) 'THEN' AAA:=ABS(W[K]/E[I]);
            K:=K+1;
      'END';
      DDMAG:=1;
      W[N]:=ESCALE/AAA;
      ILINE:=N;
      'GOTO' L7;
L37:  IXP:=JJ;
      AAA:=0;
      F[1]:=FHOLD;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            IXP:=IXP+1;
            X[I,1]:=X[I,1]-W[IXP];
            'IF' AAA*ABS(E[I])<ABS(W[IXP]) 'THEN'
            AAA:=ABS(W[IXP]/E[I]);
      'END';
      'GOTO' L72;
L38:  AAA:=AAA*(1+DI);
      'IF' IND=2 'THEN' 'GOTO' L106;
L72:  'IF' IPRINT 'GE' 2 'THEN' 'GOTO' L50;
L53:  'IF' IND=2 'THEN' 'GOTO' L88;
      'IF' AAA>0.1 'THEN' 'GOTO' L76;
      'IF' ICON=1 'THEN' 'GOTO' L20;
      IND:=2;
      'IF' INN=2 'THEN' 'GOTO' L101;
      INN:=2;
      K:=JJJ;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            K:=K+1;
            W[K]:=X[I,1];
            X[I,1]:=X[I,1]+10*E[I];
      'END';
      FKEEP:=F[1];
      FUNCT(1,X,F);
      NFCC:=NFCC+1;
      DDMAG:=0;
      'GOTO' L108;
L76:  'IF' F[1]<FP 'THEN' 'GOTO' L35;
L78:  WRITETEXT('('ACCURACY%LIMITED%BY%ERROR%IN%F')');
      'GOTO' L20;
L88:  IND:=1;
L35:  DDMAG:=0.4*SQRT(FP-F[1]);
      ISGRAD:=1;
L108: ITERC:=ITERC+1;
      'IF' NFCC 'LE' MAXIT 'THEN' 'GOTO' L5;
      WRITETEXT('('FUNCTION%EVALUATIONS%COMPLETED')');
      'IF' F[1] 'LE' FKEEP 'THEN' 'GOTO' L20;
      F[1]:=FKEEP;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            JJJ:=JJJ+1;
            X[I,1]:=W[JJJ];
      'END';
      'GOTO' L20;
L101: JIL:=1;
      FP:=FKEEP;
      'IF' F[1]<FKEEP 'THEN' 'GOTO' L105 'ELSE'
      'IF' F[1]=FKEEP 'THEN' 'GOTO' L78;
      JIL:=2;
      FP:=F[1];
      F[1]:=FKEEP;
L105: IXP:=JJ;
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      'BEGIN'
            IXP:=IXP+1;
            K:=IXP+N;
            'IF' JIL=2 'THEN' 'GOTO' L115;
            W[IXP]:=W[K];
            'GOTO' L113;
L115:       W[IXP]:=X[I,1];
            X[I,1]:=W[K];
L113: 'END';
      JIL:=2;
      'GOTO' L92;
L107: INN:=1;
      'GOTO' L35;
L106: 'IF' AAA>0.1 'THEN' 'GOTO' L107;
L20:  OUTPUT(NFCC);
      'FOR' I:=1 'STEP' 1 'UNTIL' N 'DO'
      PRINT(X[I,1],0,10);
      PRINT(F[1],0,10);
'END' POWELL64;
