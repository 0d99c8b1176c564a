// The first column of `values.tsv`, in both forms: cut -f1 values.tsv | sed 's/.*/    "&" { & }/'
evaluate! {
    "length(1,2)" { length(1,2) }
    "normalforce(1,2)" { normalforce(1,2) }
    "frictionforce(1,2)" { frictionforce(1,2) }
    "constraintforce(10002,1,2)" { constraintforce(10002,1,2) }
    "constraintforce(10004,1,2)" { constraintforce(10004,1,2) }
    "constraintforce(10008,1,2)" { constraintforce(10008,1,2) }
    "length(1,3)" { length(1,3) }
    "normalforce(1,3)" { normalforce(1,3) }
    "frictionforce(1,3)" { frictionforce(1,3) }
    "constraintforce(10002,1,3)" { constraintforce(10002,1,3) }
    "constraintforce(10004,1,3)" { constraintforce(10004,1,3) }
    "constraintforce(10008,1,3)" { constraintforce(10008,1,3) }
    "length(2,1)" { length(2,1) }
    "normalforce(2,1)" { normalforce(2,1) }
    "frictionforce(2,1)" { frictionforce(2,1) }
    "constraintforce(10002,2,1)" { constraintforce(10002,2,1) }
    "constraintforce(10004,2,1)" { constraintforce(10004,2,1) }
    "constraintforce(10008,2,1)" { constraintforce(10008,2,1) }
    "length(2,3)" { length(2,3) }
    "normalforce(2,3)" { normalforce(2,3) }
    "frictionforce(2,3)" { frictionforce(2,3) }
    "constraintforce(10002,2,3)" { constraintforce(10002,2,3) }
    "constraintforce(10004,2,3)" { constraintforce(10004,2,3) }
    "constraintforce(10008,2,3)" { constraintforce(10008,2,3) }
    "length(3,1)" { length(3,1) }
    "normalforce(3,1)" { normalforce(3,1) }
    "frictionforce(3,1)" { frictionforce(3,1) }
    "constraintforce(10002,3,1)" { constraintforce(10002,3,1) }
    "constraintforce(10004,3,1)" { constraintforce(10004,3,1) }
    "constraintforce(10008,3,1)" { constraintforce(10008,3,1) }
    "length(3,2)" { length(3,2) }
    "normalforce(3,2)" { normalforce(3,2) }
    "frictionforce(3,2)" { frictionforce(3,2) }
    "constraintforce(10002,3,2)" { constraintforce(10002,3,2) }
    "constraintforce(10004,3,2)" { constraintforce(10004,3,2) }
    "constraintforce(10008,3,2)" { constraintforce(10008,3,2) }
    "constraintforce(8)" { constraintforce(8) }
    "constraint[8].force" { constraint[8].force }
    "constraint[8].length" { constraint[8].length }
    "constraintforce(9)" { constraintforce(9) }
    "constraint[9].force" { constraint[9].force }
    "constraint[9].length" { constraint[9].length }
    "constraintforce(8,1)" { constraintforce(8,1) }
    "constraintforce(8,2)" { constraintforce(8,2) }
    "constraintforce(8,3)" { constraintforce(8,3) }
    "constraintforce(9,1)" { constraintforce(9,1) }
    "constraintforce(9,2)" { constraintforce(9,2) }
    "constraintforce(9,3)" { constraintforce(9,3) }
    "constraintforce(10002,1)" { constraintforce(10002,1) }
    "constraintforce(10002,2)" { constraintforce(10002,2) }
    "constraintforce(10002,3)" { constraintforce(10002,3) }
    "constraintforce(10004,1)" { constraintforce(10004,1) }
    "constraintforce(10004,2)" { constraintforce(10004,2) }
    "constraintforce(10004,3)" { constraintforce(10004,3) }
    "constraintforce(10006,1)" { constraintforce(10006,1) }
    "constraintforce(10006,2)" { constraintforce(10006,2) }
    "constraintforce(10006,3)" { constraintforce(10006,3) }
    "constraintforce(10008,1)" { constraintforce(10008,1) }
    "constraintforce(10008,2)" { constraintforce(10008,2) }
    "constraintforce(10008,3)" { constraintforce(10008,3) }
    "body[1].charge" { body[1].charge }
    "body[1].staticfric" { body[1].staticfric }
    "body[1].kineticfric" { body[1].kineticfric }
    "body[1].elasticity" { body[1].elasticity }
    "body[1].width" { body[1].width }
    "body[1].height" { body[1].height }
    "body[1].radius" { body[1].radius }
    "body[1].p" { body[1].p }
    "body[1].v" { body[1].v }
    "body[1].mass" { body[1].mass }
    "body[1].moment" { body[1].moment }
    "body[1].a" { body[1].a }
    "body[1].cofm.p" { body[1].cofm.p }
    "body[1].cofm.v" { body[1].cofm.v }
    "body[1].cofm.a" { body[1].cofm.a }
    "body[1].cofm.offset" { body[1].cofm.offset }
    "body[1].cofm.force" { body[1].cofm.force }
    "body[1].cofm.body.mass" { body[1].cofm.body.mass }
    "body[1].vertex[1].x" { body[1].vertex[1].x }
    "body[1].vertex[1].y" { body[1].vertex[1].y }
    "body[1].vertex[2].x" { body[1].vertex[2].x }
    "body[1].vertex[2].y" { body[1].vertex[2].y }
    "body[1].vertex[3].x" { body[1].vertex[3].x }
    "body[1].vertex[3].y" { body[1].vertex[3].y }
    "body[1].vertex[4].x" { body[1].vertex[4].x }
    "body[1].vertex[4].y" { body[1].vertex[4].y }
    "body[1].vertex[5].x" { body[1].vertex[5].x }
    "body[1].vertex[5].y" { body[1].vertex[5].y }
    "section(1,vector(1,0))" { section(1,vector(1,0)) }
    "section(body[1],vector(-2,3))" { section(body[1],vector(-2,3)) }
    "length(body[1],ground)" { length(body[1],ground) }
    "body[2].charge" { body[2].charge }
    "body[2].staticfric" { body[2].staticfric }
    "body[2].kineticfric" { body[2].kineticfric }
    "body[2].elasticity" { body[2].elasticity }
    "body[2].width" { body[2].width }
    "body[2].height" { body[2].height }
    "body[2].radius" { body[2].radius }
    "body[2].p" { body[2].p }
    "body[2].v" { body[2].v }
    "body[2].mass" { body[2].mass }
    "body[2].moment" { body[2].moment }
    "body[2].a" { body[2].a }
    "body[2].cofm.p" { body[2].cofm.p }
    "body[2].cofm.v" { body[2].cofm.v }
    "body[2].cofm.a" { body[2].cofm.a }
    "body[2].cofm.offset" { body[2].cofm.offset }
    "body[2].cofm.force" { body[2].cofm.force }
    "body[2].cofm.body.mass" { body[2].cofm.body.mass }
    "body[2].vertex[1].x" { body[2].vertex[1].x }
    "body[2].vertex[1].y" { body[2].vertex[1].y }
    "body[2].vertex[2].x" { body[2].vertex[2].x }
    "body[2].vertex[2].y" { body[2].vertex[2].y }
    "body[2].vertex[3].x" { body[2].vertex[3].x }
    "body[2].vertex[3].y" { body[2].vertex[3].y }
    "body[2].vertex[4].x" { body[2].vertex[4].x }
    "body[2].vertex[4].y" { body[2].vertex[4].y }
    "body[2].vertex[5].x" { body[2].vertex[5].x }
    "body[2].vertex[5].y" { body[2].vertex[5].y }
    "section(2,vector(1,0))" { section(2,vector(1,0)) }
    "section(body[2],vector(-2,3))" { section(body[2],vector(-2,3)) }
    "length(body[2],ground)" { length(body[2],ground) }
    "body[3].charge" { body[3].charge }
    "body[3].staticfric" { body[3].staticfric }
    "body[3].kineticfric" { body[3].kineticfric }
    "body[3].elasticity" { body[3].elasticity }
    "body[3].width" { body[3].width }
    "body[3].height" { body[3].height }
    "body[3].radius" { body[3].radius }
    "body[3].p" { body[3].p }
    "body[3].v" { body[3].v }
    "body[3].mass" { body[3].mass }
    "body[3].moment" { body[3].moment }
    "body[3].a" { body[3].a }
    "body[3].cofm.p" { body[3].cofm.p }
    "body[3].cofm.v" { body[3].cofm.v }
    "body[3].cofm.a" { body[3].cofm.a }
    "body[3].cofm.offset" { body[3].cofm.offset }
    "body[3].cofm.force" { body[3].cofm.force }
    "body[3].cofm.body.mass" { body[3].cofm.body.mass }
    "body[3].vertex[1].x" { body[3].vertex[1].x }
    "body[3].vertex[1].y" { body[3].vertex[1].y }
    "body[3].vertex[2].x" { body[3].vertex[2].x }
    "body[3].vertex[2].y" { body[3].vertex[2].y }
    "body[3].vertex[3].x" { body[3].vertex[3].x }
    "body[3].vertex[3].y" { body[3].vertex[3].y }
    "body[3].vertex[4].x" { body[3].vertex[4].x }
    "body[3].vertex[4].y" { body[3].vertex[4].y }
    "body[3].vertex[5].x" { body[3].vertex[5].x }
    "body[3].vertex[5].y" { body[3].vertex[5].y }
    "section(3,vector(1,0))" { section(3,vector(1,0)) }
    "section(body[3],vector(-2,3))" { section(body[3],vector(-2,3)) }
    "length(body[3],ground)" { length(body[3],ground) }
    "point[4].p" { point[4].p }
    "point[4].v" { point[4].v }
    "point[4].a" { point[4].a }
    "point[4].offset" { point[4].offset }
    "point[4].force" { point[4].force }
    "point[4].body.v" { point[4].body.v }
    "point[5].p" { point[5].p }
    "point[5].v" { point[5].v }
    "point[5].a" { point[5].a }
    "point[5].offset" { point[5].offset }
    "point[5].force" { point[5].force }
    "point[5].body.v" { point[5].body.v }
    "point[6].p" { point[6].p }
    "point[6].v" { point[6].v }
    "point[6].a" { point[6].a }
    "point[6].offset" { point[6].offset }
    "point[6].force" { point[6].force }
    "point[6].body.v" { point[6].body.v }
    "point[7].p" { point[7].p }
    "point[7].v" { point[7].v }
    "point[7].a" { point[7].a }
    "point[7].offset" { point[7].offset }
    "point[7].force" { point[7].force }
    "point[7].body.v" { point[7].body.v }
    "constraint[8].dp" { constraint[8].dp }
    "constraint[8].dv" { constraint[8].dv }
    "constraint[8].da" { constraint[8].da }
    "constraint[8].p1.p" { constraint[8].p1.p }
    "constraint[8].p2.body.moment" { constraint[8].p2.body.moment }
    "constraint[9].dp" { constraint[9].dp }
    "constraint[9].dv" { constraint[9].dv }
    "constraint[9].da" { constraint[9].da }
    "constraint[9].p1.p" { constraint[9].p1.p }
    "constraint[9].p2.body.moment" { constraint[9].p2.body.moment }
    "groupcofm(0)" { groupcofm(0) }
    "kinetic()" { kinetic() }
    "input[10]" { input[10] }
    "output[11].y1" { output[11].y1 }
    "output[11].x" { output[11].x }
    "output[12].x" { output[12].x }
    "output[12].y1" { output[12].y1 }
    "output[12].y2" { output[12].y2 }
    "output[12].y3" { output[12].y3 }
    "output[12].y4" { output[12].y4 }
    "t" { t }
    "time" { time }
    "frame()" { frame() }
    "pi()" { pi() }
    "body[1+1].mass" { body[1+1].mass }
    "body[input[10]-1.5].radius" { body[input[10]-1.5].radius }
    "ground.p" { ground.p }
    "ground.mass" { ground.mass }
    "body[99].mass" { body[99].mass }
    "body[4].mass" { body[4].mass }
    "input[77]" { input[77] }
    "input[1]" { input[1] }
    "output[50].y1" { output[50].y1 }
    "constraint[1].length" { constraint[1].length }
    "body[input[10]].mass" { body[input[10]].mass }
    "body[-input[10]*2].mass" { body[-input[10]*2].mass }
    "point[99].body.cofm.p.x" { point[99].body.cofm.p.x }
    "constraint[99].p2.body.vertex[1].x" { constraint[99].p2.body.vertex[1].x }
    "length(1,99)" { length(1,99) }
    "section(99,vector(1,0))" { section(99,vector(1,0)) }
    "section(2,vector(0,0))" { section(2,vector(0,0)) }
    "point[1].p" { point[1].p }
    "body[4000000000].v" { body[4000000000].v }
    "constraint[99].dv" { constraint[99].dv }
    "constraintforce(99)" { constraintforce(99) }
    "constraintforce(8,99)" { constraintforce(8,99) }
    "point[4].v.x" { point[4].v.x }
    "POINT[5].V" { POINT[5].V }
    "sqr(constraintforce(10002,1))+constraint[8].p2.body.moment/1.25e+1" { sqr(constraintforce(10002,1))+constraint[8].p2.body.moment/1.25e+1 }
    "if((-constraintforce(10004,2) * |body[1].p|).x,-1*mod(1,length(2,1)) > -|constraintforce(10008,3)|,exp(-(1 = body[3].vertex[2].x)))" { if((-constraintforce(10004,2) * |body[1].p|).x,-1*mod(1,length(2,1)) > -|constraintforce(10008,3)|,exp(-(1 = body[3].vertex[2].x))) }
    "|constraint[99].dv|" { |constraint[99].dv| }
    "(POINT[6].A-CONSTRAINTFORCE(10008,1))*POINT[6].FORCE.X" { (POINT[6].A-CONSTRAINTFORCE(10008,1))*POINT[6].FORCE.X }
    "4!=pi()" { 4!=pi() }
    "-(-(body[2].a - constraintforce(10002,1))).r" { -(-(body[2].a - constraintforce(10002,1))).r }
    "Point[6].Offset" { Point[6].Offset }
    "angle(constraint[9].p1.p) ^ (body[1].vertex[5].y!=.5)" { angle(constraint[9].p1.p) ^ (body[1].vertex[5].y!=.5) }
    "(7!=0.25)-1.25e+1 * 0.25" { (7!=0.25)-1.25e+1 * 0.25 }
    "SECTION(3,VECTOR(1,0)) % LENGTH(3,2)^(2E1<>BODY[2].VERTEX[5].X)" { SECTION(3,VECTOR(1,0)) % LENGTH(3,2)^(2E1<>BODY[2].VERTEX[5].X) }
    "-constraintforce(10002,2,3)" { -constraintforce(10002,2,3) }
    "TAN(3)" { TAN(3) }
    "Body[1].Cofm.P.Y" { Body[1].Cofm.P.Y }
    "cos(-body[1].vertex[2].x)" { cos(-body[1].vertex[2].x) }
    "frictionforce(2,1)*output[12].x" { frictionforce(2,1)*output[12].x }
    "sqr(constraintforce(9)) = -body[3].width / (1.25e+1 - 9.81)" { sqr(constraintforce(9)) = -body[3].width / (1.25e+1 - 9.81) }
    "-MAG(BODY[2].COFM.V - CONSTRAINTFORCE(10006,1))" { -MAG(BODY[2].COFM.V - CONSTRAINTFORCE(10006,1)) }
    "mag(constraintforce(10002,2,3))" { mag(constraintforce(10002,2,3)) }
    "or(ceil(constraintforce(10004,2,3).y),(3.+section(99,vector(1,0))) ^ (1.5 = body[2].vertex[4].x))" { or(ceil(constraintforce(10004,2,3).y),(3.+section(99,vector(1,0))) ^ (1.5 = body[2].vertex[4].x)) }
    "CONSTRAINT[8].P1.P" { CONSTRAINT[8].P1.P }
    "angle(vector(length(1,2)>input[10],body[2].vertex[4].y<=10))<floor((0 >= .5)/(0.25 % body[3].cofm.body.mass))" { angle(vector(length(1,2)>input[10],body[2].vertex[4].y<=10))<floor((0 >= .5)/(0.25 % body[3].cofm.body.mass)) }
    "Body[2].Cofm.P" { Body[2].Cofm.P }
    "If(3.,Body[3].Vertex[5].Y,Body[3].Height) ^ (Body[3].Vertex[2].X<>0)" { If(3.,Body[3].Vertex[5].Y,Body[3].Height) ^ (Body[3].Vertex[2].X<>0) }
    "1.5 >= 9.81" { 1.5 >= 9.81 }
    "-(1.25e+1+body[2].cofm.body.mass)*body[2].cofm.v" { -(1.25e+1+body[2].cofm.body.mass)*body[2].cofm.v }
    "(output[11].y1<>body[3].vertex[3].x)^(0<=0.25)" { (output[11].y1<>body[3].vertex[3].x)^(0<=0.25) }
    "(1=.5) ^ (pi()-body[1].vertex[4].x)" { (1=.5) ^ (pi()-body[1].vertex[4].x) }
    "((-Body[1].Vertex[2].Y<=Body[1+1].Mass ^ 0) * Vector(-2,If(Length(1,99),3,10))).X" { ((-Body[1].Vertex[2].Y<=Body[1+1].Mass ^ 0) * Vector(-2,If(Length(1,99),3,10))).X }
    "Tan(3) / Point[4].Force.X" { Tan(3) / Point[4].Force.X }
    "Body[2].Cofm.Force * (Log(12E-1)<=-1.5)" { Body[2].Cofm.Force * (Log(12E-1)<=-1.5) }
    "Atan2(3.,2)" { Atan2(3.,2) }
    "(|Body[2].Cofm.V|>=Frictionforce(3,2).R)-Angle(Constraintforce(10006,3))+Mag(Constraintforce(10008,2,3) + Body[3].P+.5*Point[7].Offset)" { (|Body[2].Cofm.V|>=Frictionforce(3,2).R)-Angle(Constraintforce(10006,3))+Mag(Constraintforce(10008,2,3) + Body[3].P+.5*Point[7].Offset) }
    "BODY[2].P" { BODY[2].P }
    "|CONSTRAINTFORCE(10008,3,1)|" { |CONSTRAINTFORCE(10008,3,1)| }
    "Ground.P.Y - (Section(Body[2],Vector(-2,3))-Body[2].Vertex[3].Y)" { Ground.P.Y - (Section(Body[2],Vector(-2,3))-Body[2].Vertex[3].Y) }
    "-(1.5^1.25e+1)" { -(1.5^1.25e+1) }
    "sqr(groupcofm(0))" { sqr(groupcofm(0)) }
    "abs(body[2].vertex[4].y)!=pow(body[2].radius,1)" { abs(body[2].vertex[4].y)!=pow(body[2].radius,1) }
    "2 * 0.25" { 2 * 0.25 }
    "body[3].cofm.a*(ln(2E1) < (length(1,2) >= body[3].vertex[2].y))" { body[3].cofm.a*(ln(2E1) < (length(1,2) >= body[3].vertex[2].y)) }
    "Ground.P.Y" { Ground.P.Y }
    "-((2E1+7) ^ (3. <> 3.) * (POINT[5].BODY.V*0 * BODY[3].COFM.FORCE.Y))" { -((2E1+7) ^ (3. <> 3.) * (POINT[5].BODY.V*0 * BODY[3].COFM.FORCE.Y)) }
    "cos(1^3.)" { cos(1^3.) }
    "(constraintforce(10008,1,3) * body[3].kineticfric).r" { (constraintforce(10008,1,3) * body[3].kineticfric).r }
    "EXP(BODY[3].VERTEX[1].X)" { EXP(BODY[3].VERTEX[1].X) }
    "constraintforce(10002,3).y" { constraintforce(10002,3).y }
    "--.5" { --.5 }
    "mod(body[1].vertex[2].x,3)" { mod(body[1].vertex[2].x,3) }
    "10 ^ 2 != (0 <> pi())" { 10 ^ 2 != (0 <> pi()) }
    "body[3].vertex[4].y*0.25" { body[3].vertex[4].y*0.25 }
    "|constraintforce(8,1)|" { |constraintforce(8,1)| }
    "constraintforce(10008,1).x = length(1,99) - body[3].elasticity" { constraintforce(10008,1).x = length(1,99) - body[3].elasticity }
    "(BODY[3].MASS*POINT[7].V * TAN(OUTPUT[12].Y2)).R" { (BODY[3].MASS*POINT[7].V * TAN(OUTPUT[12].Y2)).R }
    "Body[1].Mass * Body[3].Vertex[5].Y" { Body[1].Mass * Body[3].Vertex[5].Y }
    "abs(7)^-section(body[1],vector(-2,3))<length(3,1)-2 + (10-body[1].vertex[5].x)" { abs(7)^-section(body[1],vector(-2,3))<length(3,1)-2 + (10-body[1].vertex[5].x) }
    "-(OUTPUT[12].Y2 * BODY[INPUT[10]].MASS>LOG(BODY[3].VERTEX[2].X)) + |CONSTRAINTFORCE(10008,1)|" { -(OUTPUT[12].Y2 * BODY[INPUT[10]].MASS>LOG(BODY[3].VERTEX[2].X)) + |CONSTRAINTFORCE(10008,1)| }
    "(-Normalforce(3,2)).R" { (-Normalforce(3,2)).R }
    "and(0,2)" { and(0,2) }
    "OR(OUTPUT[12].Y1^BODY[1].MOMENT,2*1.25E+1)+(-2<=BODY[3].VERTEX[2].X / CONSTRAINT[8].P2.BODY.MOMENT)" { OR(OUTPUT[12].Y1^BODY[1].MOMENT,2*1.25E+1)+(-2<=BODY[3].VERTEX[2].X / CONSTRAINT[8].P2.BODY.MOMENT) }
    "(body[3].elasticity < 1.25e+1) % (body[3].vertex[3].y*constraint[9].length)" { (body[3].elasticity < 1.25e+1) % (body[3].vertex[3].y*constraint[9].length) }
    "-(7*4)" { -(7*4) }
    "10/12E-1" { 10/12E-1 }
    "(1>=constraint[8].p2.body.moment) ^ or(constraint[8].p2.body.moment,length(1,99))" { (1>=constraint[8].p2.body.moment) ^ or(constraint[8].p2.body.moment,length(1,99)) }
    "-1.25e+1" { -1.25e+1 }
    "MIN(SQR(CONSTRAINT[99].DV),SIGN(4)>=AND(1.25E+1,3))" { MIN(SQR(CONSTRAINT[99].DV),SIGN(4)>=AND(1.25E+1,3)) }
    "ceil(1.5>body[1].cofm.body.mass)" { ceil(1.5>body[1].cofm.body.mass) }
    "VECTOR(MOD(12E-1 / BODY[2].KINETICFRIC,BODY[2].COFM.BODY.MASS - BODY[INPUT[10]-1.5].RADIUS)/-ACOS(.5),12E-1^9.81-TAN(4) < (BODY[1].VERTEX[2].Y>BODY[2].VERTEX[3].X) - (BODY[2].VERTEX[2].X - 0))" { VECTOR(MOD(12E-1 / BODY[2].KINETICFRIC,BODY[2].COFM.BODY.MASS - BODY[INPUT[10]-1.5].RADIUS)/-ACOS(.5),12E-1^9.81-TAN(4) < (BODY[1].VERTEX[2].Y>BODY[2].VERTEX[3].X) - (BODY[2].VERTEX[2].X - 0)) }
    "Constraintforce(10004,3,1).X" { Constraintforce(10004,3,1).X }
    "2E1 - body[3].vertex[1].y - (1<3)" { 2E1 - body[3].vertex[1].y - (1<3) }
    "-mag(constraintforce(99))" { -mag(constraintforce(99)) }
    "-(CONSTRAINT[8].P2.BODY.MOMENT+.5 >= -3.)" { -(CONSTRAINT[8].P2.BODY.MOMENT+.5 >= -3.) }
    "(10 * constraintforce(8,3)+-constraintforce(10006,3)).y" { (10 * constraintforce(8,3)+-constraintforce(10006,3)).y }
    "-body[2].p.y" { -body[2].p.y }
    "(-10 <= -body[3].charge)*(point[7].a + constraintforce(10002,1)).y" { (-10 <= -body[3].charge)*(point[7].a + constraintforce(10002,1)).y }
    "(-BODY[1].A.Y + (-CONSTRAINTFORCE(8,3)).X) % ((ACOS(GROUND.MASS)-3 ^ 9.81)*(MAG(POINT[4].A) ^ LOG(12E-1)))" { (-BODY[1].A.Y + (-CONSTRAINTFORCE(8,3)).X) % ((ACOS(GROUND.MASS)-3 ^ 9.81)*(MAG(POINT[4].A) ^ LOG(12E-1))) }
    "|body[1].cofm.offset|" { |body[1].cofm.offset| }
    "vector(10,12e-1)" { vector(10,12e-1) }
    "4-2" { 4-2 }
    "COS(3 / 12E-1)" { COS(3 / 12E-1) }
    "angle(constraintforce(10008,2))" { angle(constraintforce(10008,2)) }
    "-constraintforce(10002,2,1)" { -constraintforce(10002,2,1) }
    "point[99].body.cofm.p.x*output[12].y2/log(2)" { point[99].body.cofm.p.x*output[12].y2/log(2) }
    "-(exp(and(1,10))!=sign(1.25e+1)<body[2].width*body[1].charge)" { -(exp(and(1,10))!=sign(1.25e+1)<body[2].width*body[1].charge) }
    "-body[2].moment" { -body[2].moment }
    "|0.25 * Point[6].V|" { |0.25 * Point[6].V| }
    "-if(3. < .5,9.81!=body[1].vertex[1].y,length(3,2) ^ 4)" { -if(3. < .5,9.81!=body[1].vertex[1].y,length(3,2) ^ 4) }
    "|constraint[9].dp|" { |constraint[9].dp| }
    "0/BODY[1].RADIUS" { 0/BODY[1].RADIUS }
    "SQR(10)*(POINT[7].FORCE-POINT[5].P) + (POINT[6].OFFSET + POINT[4].V)" { SQR(10)*(POINT[7].FORCE-POINT[5].P) + (POINT[6].OFFSET + POINT[4].V) }
    "(atan(body[2].height)>=and(body[1].elasticity,0.25)) % (constraint[8].dp+constraintforce(10008,1,3)).r" { (atan(body[2].height)>=and(body[1].elasticity,0.25)) % (constraint[8].dp+constraintforce(10008,1,3)).r }
    "(body[3].v+(7*constraintforce(10008,2,1)-9.81 * constraintforce(10008,1,3))).y" { (body[3].v+(7*constraintforce(10008,2,1)-9.81 * constraintforce(10008,1,3))).y }
    "(body[1].vertex[1].y / constraint[8].length*(frictionforce(1,3)*2E1)+constraint[9].dv).y" { (body[1].vertex[1].y / constraint[8].length*(frictionforce(1,3)*2E1)+constraint[9].dv).y }
    "CONSTRAINTFORCE(9)" { CONSTRAINTFORCE(9) }
    "4^0.25" { 4^0.25 }
    "POINT[6].A - FRICTIONFORCE(3,1)-CONSTRAINTFORCE(10008,3)+(BODY[2].COFM.V - CONSTRAINTFORCE(10002,1)-CONSTRAINTFORCE(10008,2))" { POINT[6].A - FRICTIONFORCE(3,1)-CONSTRAINTFORCE(10008,3)+(BODY[2].COFM.V - CONSTRAINTFORCE(10002,1)-CONSTRAINTFORCE(10008,2)) }
    "constraint[8].dv * 0.25" { constraint[8].dv * 0.25 }
    "-body[1].cofm.offset" { -body[1].cofm.offset }
    "atan2(-0.25,constraintforce(8,3).y)" { atan2(-0.25,constraintforce(8,3).y) }
    "constraintforce(8,3).x" { constraintforce(8,3).x }
    "-0" { -0 }
    "9.81-0.25" { 9.81-0.25 }
    "-9.81 * Ln(7)" { -9.81 * Ln(7) }
    "-2" { -2 }
    "|normalforce(2,3)|" { |normalforce(2,3)| }
    "If(7,Body[2].Elasticity,Body[Input[10]-1.5].Radius)-(0<=Constraint[9].P2.Body.Moment)" { If(7,Body[2].Elasticity,Body[Input[10]-1.5].Radius)-(0<=Constraint[9].P2.Body.Moment) }
    "Body[2].Cofm.A.Y+(12E-1^1.25E+1 < -2)" { Body[2].Cofm.A.Y+(12E-1^1.25E+1 < -2) }
    "point[4].v.r" { point[4].v.r }
    "body[3].mass>=2" { body[3].mass>=2 }
    ".5 < 9.81>(body[3].elasticity > 0.25)" { .5 < 9.81>(body[3].elasticity > 0.25) }
    "-SQRT(1.5)" { -SQRT(1.5) }
    ".5^body[1].cofm.body.mass" { .5^body[1].cofm.body.mass }
    "0<9.81" { 0<9.81 }
    "Body[Input[10]].Mass-7" { Body[Input[10]].Mass-7 }
    "sqr(point[6].v)" { sqr(point[6].v) }
    "-SQR(POINT[6].V-NORMALFORCE(2,3)-2E1*CONSTRAINTFORCE(8,99))" { -SQR(POINT[6].V-NORMALFORCE(2,3)-2E1*CONSTRAINTFORCE(8,99)) }
    "atan(angle(constraintforce(10006,1)))" { atan(angle(constraintforce(10006,1))) }
    "time > 4" { time > 4 }
    "Max(3 != 0.25,Point[4].Force.Y)" { Max(3 != 0.25,Point[4].Force.Y) }
    "sqr(section(3,vector(1,0))) - (1.5 - 12e-1)" { sqr(section(3,vector(1,0))) - (1.5 - 12e-1) }
    "IF(2E1,BODY[1].VERTEX[3].X,BODY[1+1].MASS)" { IF(2E1,BODY[1].VERTEX[3].X,BODY[1+1].MASS) }
    "angle(constraint[9].dv)" { angle(constraint[9].dv) }
    "1.5 / 1.25e+1" { 1.5 / 1.25e+1 }
    "IF(0.25-BODY[1].MOMENT,FRICTIONFORCE(1,3).R,IF(0,10,BODY[3].COFM.BODY.MASS))^NOT(AND(BODY[3].VERTEX[2].X,12E-1)) ^ (OR(.5<>3,10/SECTION(BODY[3],VECTOR(-2,3))) / MAG(CONSTRAINT[9].DA))" { IF(0.25-BODY[1].MOMENT,FRICTIONFORCE(1,3).R,IF(0,10,BODY[3].COFM.BODY.MASS))^NOT(AND(BODY[3].VERTEX[2].X,12E-1)) ^ (OR(.5<>3,10/SECTION(BODY[3],VECTOR(-2,3))) / MAG(CONSTRAINT[9].DA)) }
    "ceil(if(and(constraint[8].da.y,3. * body[input[10]-1.5].radius),body[3].cofm.v.x + floor(1.5),body[2].vertex[1].y+0.25 = (body[2].vertex[1].y=section(3,vector(1,0)))))" { ceil(if(and(constraint[8].da.y,3. * body[input[10]-1.5].radius),body[3].cofm.v.x + floor(1.5),body[2].vertex[1].y+0.25 = (body[2].vertex[1].y=section(3,vector(1,0))))) }
    "2^9.81" { 2^9.81 }
    "cos(if(section(body[3],vector(-2,3)),4,constraint[8].length))" { cos(if(section(body[3],vector(-2,3)),4,constraint[8].length)) }
    "sqrt(body[3].vertex[5].x+length(1,2)<body[1].vertex[4].y+1)" { sqrt(body[3].vertex[5].x+length(1,2)<body[1].vertex[4].y+1) }
    "(Body[1].Width < 3.<>Length(2,3) + Body[Input[10]].Mass) >= Constraintforce(8).Y / Mod(Section(Body[1],Vector(-2,3)),1.25E+1)" { (Body[1].Width < 3.<>Length(2,3) + Body[Input[10]].Mass) >= Constraintforce(8).Y / Mod(Section(Body[1],Vector(-2,3)),1.25E+1) }
    "-MAG(BODY[1].COFM.P) != (SQR(INPUT[10]) = SIN(0.25))" { -MAG(BODY[1].COFM.P) != (SQR(INPUT[10]) = SIN(0.25)) }
    "LENGTH(2,1) * 1.25E+1" { LENGTH(2,1) * 1.25E+1 }
    "Mag(Point[5].A - Point[5].Body.V)" { Mag(Point[5].A - Point[5].Body.V) }
    "Constraintforce(8,3) + -Body[1].Cofm.P" { Constraintforce(8,3) + -Body[1].Cofm.P }
    "CONSTRAINTFORCE(10008,3)" { CONSTRAINTFORCE(10008,3) }
    "CONSTRAINTFORCE(10002,1)" { CONSTRAINTFORCE(10002,1) }
    "-(point[6].body.v+(point[5].force+constraintforce(10002,1,3)))" { -(point[6].body.v+(point[5].force+constraintforce(10002,1,3))) }
    "-body[3].cofm.force.x" { -body[3].cofm.force.x }
    "BODY[1].COFM.P.Y" { BODY[1].COFM.P.Y }
    "or(12e-1 > 12e-1,1.5 * 1.25e+1)" { or(12e-1 > 12e-1,1.5 * 1.25e+1) }
    "|0*body[3].cofm.force| = (9.81/1.5!=min(section(1,vector(1,0)),length(1,99)))" { |0*body[3].cofm.force| = (9.81/1.5!=min(section(1,vector(1,0)),length(1,99))) }
    "Point[7].V.Y" { Point[7].V.Y }
    "-(3.*.5^(BODY[2].VERTEX[5].Y=12E-1))-(1 * BODY[2].A).R/ATAN(MAG(BODY[1].COFM.A))" { -(3.*.5^(BODY[2].VERTEX[5].Y=12E-1))-(1 * BODY[2].A).R/ATAN(MAG(BODY[1].COFM.A)) }
    "abs(ceil(or(max(body[1].mass,body[2].kineticfric),not(body[2].vertex[3].x))))" { abs(ceil(or(max(body[1].mass,body[2].kineticfric),not(body[2].vertex[3].x)))) }
    "|BODY[3].COFM.FORCE - CONSTRAINTFORCE(10006,2)|" { |BODY[3].COFM.FORCE - CONSTRAINTFORCE(10006,2)| }
    "1 + 0.25" { 1 + 0.25 }
    "|frictionforce(3,2)-point[5].p|" { |frictionforce(3,2)-point[5].p| }
    "(constraint[8].p1.p - constraintforce(10002,2,3) - -constraintforce(10002,1,3))*mag(body[3].v + constraint[9].dp)" { (constraint[8].p1.p - constraintforce(10002,2,3) - -constraintforce(10002,1,3))*mag(body[3].v + constraint[9].dp) }
    "Body[3].P" { Body[3].P }
    "|body[1].p|+mag(body[2].cofm.v)!=body[2].cofm.a.x" { |body[1].p|+mag(body[2].cofm.v)!=body[2].cofm.a.x }
    "-body[3].charge / (1^0)" { -body[3].charge / (1^0) }
    "-(and(1.25e+1,2E1)-mag(constraintforce(10006,1)))>=if(3 ^ body[1].elasticity-body[3].elasticity / 9.81,0.25*body[1].width - (input[77] > 7),mag(point[6].a)*(0.25 ^ 0.25))" { -(and(1.25e+1,2E1)-mag(constraintforce(10006,1)))>=if(3 ^ body[1].elasticity-body[3].elasticity / 9.81,0.25*body[1].width - (input[77] > 7),mag(point[6].a)*(0.25 ^ 0.25)) }
    "body[3].a.x" { body[3].a.x }
    "7*10" { 7*10 }
    "-body[1].elasticity+-9.81" { -body[1].elasticity+-9.81 }
    "-1" { -1 }
    "ANGLE(CONSTRAINT[8].P1.P)" { ANGLE(CONSTRAINT[8].P1.P) }
    "-Vector((Body[3].Cofm.Offset - Normalforce(1,3)).Y,Exp(Body[2].Vertex[5].X) ^ Body[2].V.Y)" { -Vector((Body[3].Cofm.Offset - Normalforce(1,3)).Y,Exp(Body[2].Vertex[5].X) ^ Body[2].V.Y) }
    "-Point[1].P" { -Point[1].P }
    "body[2].moment + 7" { body[2].moment + 7 }
    "(10<=Body[1].Vertex[1].Y) + 2/Body[2].Kineticfric > |Constraintforce(10004,2,1)| * (Length(3,1)*Constraint[8].Length)" { (10<=Body[1].Vertex[1].Y) + 2/Body[2].Kineticfric > |Constraintforce(10004,2,1)| * (Length(3,1)*Constraint[8].Length) }
    "vector(-|point[4].p+constraintforce(8,3)|,(body[3].charge != 0!=2E1+0) < angle(point[5].offset))" { vector(-|point[4].p+constraintforce(8,3)|,(body[3].charge != 0!=2E1+0) < angle(point[5].offset)) }
    "MIN((CONSTRAINT[9].P1.P+POINT[6].BODY.V).Y,(POINT[5].V*1).X)" { MIN((CONSTRAINT[9].P1.P+POINT[6].BODY.V).Y,(POINT[5].V*1).X) }
    "--0.25" { --0.25 }
    "(body[3].vertex[4].x + 1.25e+1) / min(1.5,1.25e+1)" { (body[3].vertex[4].x + 1.25e+1) / min(1.5,1.25e+1) }
    "(if(10,1,body[1].vertex[1].y)>|constraintforce(8,3)|)*(12e-1^section(1,vector(1,0))*angle(body[2].cofm.v))" { (if(10,1,body[1].vertex[1].y)>|constraintforce(8,3)|)*(12e-1^section(1,vector(1,0))*angle(body[2].cofm.v)) }
    "acos(body[2].width^1<>-section(3,vector(1,0))) + sqr(-(body[2].cofm.a*body[3].height))" { acos(body[2].width^1<>-section(3,vector(1,0))) + sqr(-(body[2].cofm.a*body[3].height)) }
    "-POINT[4].P" { -POINT[4].P }
    "Pow(If(4,4,7),Body[1].Radius<>3)*Sqr(Vector(7,7))" { Pow(If(4,4,7),Body[1].Radius<>3)*Sqr(Vector(7,7)) }
    "min(or(body[99].mass,input[77]),-body[3].radius)" { min(or(body[99].mass,input[77]),-body[3].radius) }
    "(-(POINT[5].V+-CONSTRAINTFORCE(8,1))).X" { (-(POINT[5].V+-CONSTRAINTFORCE(8,1))).X }
    "(body[2].cofm.offset*(2E1*body[2].vertex[5].y-if(body[3].vertex[1].y,output[12].y3,1))).r" { (body[2].cofm.offset*(2E1*body[2].vertex[5].y-if(body[3].vertex[1].y,output[12].y3,1))).r }
    "Sin(Output[11].X)" { Sin(Output[11].X) }
    "body[3].vertex[4].x*length(2,3)*(length(body[1],ground) <> 1.5)" { body[3].vertex[4].x*length(2,3)*(length(body[1],ground) <> 1.5) }
    "(frictionforce(3,2)+vector(3,2E1)+point[6].offset).x" { (frictionforce(3,2)+vector(3,2E1)+point[6].offset).x }
    "CONSTRAINT[9].LENGTH * 3" { CONSTRAINT[9].LENGTH * 3 }
    "CONSTRAINTFORCE(10002,3)" { CONSTRAINTFORCE(10002,3) }
    "cos(angle(constraintforce(10004,1)))" { cos(angle(constraintforce(10004,1))) }
    "point[99].body.cofm.p.x - 12e-1" { point[99].body.cofm.p.x - 12e-1 }
    "T != Length(Body[3],Ground)" { T != Length(Body[3],Ground) }
    "-(min(1.25e+1,body[1].vertex[4].y) + -body[2].vertex[3].y)" { -(min(1.25e+1,body[1].vertex[4].y) + -body[2].vertex[3].y) }
    "Point[6].V" { Point[6].V }
    "(-constraintforce(10002,1,3)).y" { (-constraintforce(10002,1,3)).y }
    "cos(4)" { cos(4) }
    "-and(atan(body[1].cofm.p.x),max(mod(body[1].radius,body[1].radius),body[1].cofm.force.y))" { -and(atan(body[1].cofm.p.x),max(mod(body[1].radius,body[1].radius),body[1].cofm.force.y)) }
    "body[1].vertex[3].y-body[1].moment + (2+body[2].vertex[4].y)+(-7-(body[1].vertex[3].x < length(1,2))) + (((2E1 <> 2E1) > frame()+body[3].vertex[2].x)-(4-7) / (2E1*body[3].kineticfric))" { body[1].vertex[3].y-body[1].moment + (2+body[2].vertex[4].y)+(-7-(body[1].vertex[3].x < length(1,2))) + (((2E1 <> 2E1) > frame()+body[3].vertex[2].x)-(4-7) / (2E1*body[3].kineticfric)) }
    "sqr(body[1].height != 7)" { sqr(body[1].height != 7) }
    "CONSTRAINTFORCE(10008,3) - CONSTRAINTFORCE(10004,1,3)" { CONSTRAINTFORCE(10008,3) - CONSTRAINTFORCE(10004,1,3) }
    "-Cos(-If(Section(2,Vector(1,0)),Body[2].Vertex[1].X,1.25E+1))" { -Cos(-If(Section(2,Vector(1,0)),Body[2].Vertex[1].X,1.25E+1)) }
    "sqr(constraint[8].p1.p+point[1].p)" { sqr(constraint[8].p1.p+point[1].p) }
    "1.25E+1/9.81" { 1.25E+1/9.81 }
    "constraintforce(10008,3,1) + point[1].p" { constraintforce(10008,3,1) + point[1].p }
    "|Body[3].Cofm.Force|" { |Body[3].Cofm.Force| }
    "angle(constraintforce(9))" { angle(constraintforce(9)) }
    "(2E1=3)*(CONSTRAINT[9].LENGTH <> 1)" { (2E1=3)*(CONSTRAINT[9].LENGTH <> 1) }
    "log(|constraintforce(10004,1,2)|)" { log(|constraintforce(10004,1,2)|) }
    "BODY[2].COFM.BODY.MASS + LENGTH(3,1)+CONSTRAINTFORCE(10002,3).R" { BODY[2].COFM.BODY.MASS + LENGTH(3,1)+CONSTRAINTFORCE(10002,3).R }
    "normalforce(1,3) * body[3].vertex[3].x - -body[2].v" { normalforce(1,3) * body[3].vertex[3].x - -body[2].v }
    "Cos(0 = Constraint[99].P2.Body.Vertex[1].X) <= Body[1+1].Mass / 7/(3.*10)" { Cos(0 = Constraint[99].P2.Body.Vertex[1].X) <= Body[1+1].Mass / 7/(3.*10) }
    "log(constraint[8].p2.body.moment)" { log(constraint[8].p2.body.moment) }
}
