(define (problem shuttle-1)
  (:domain shuttle)
  (:objects
    s0 s1 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 s12 s13 - stop
    p0 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11
    p12 p13 p14 p15 p16 p17 p18 p19 p20 p21 p22 p23 - person)
  (:init
    (at s0) (waits p0 s9) (bound-for p0 s13) (waits p1 s7) (bound-for p1 s2) (waits p2 s2)
    (bound-for p2 s0) (waits p3 s13) (bound-for p3 s0) (waits p4 s3) (bound-for p4 s12) (waits p5 s3)
    (bound-for p5 s2) (waits p6 s13) (bound-for p6 s2) (waits p7 s4) (bound-for p7 s5) (waits p8 s3)
    (bound-for p8 s8) (waits p9 s10) (bound-for p9 s13) (waits p10 s3) (bound-for p10 s2) (waits p11 s11)
    (bound-for p11 s3) (waits p12 s6) (bound-for p12 s4) (waits p13 s0) (bound-for p13 s5) (waits p14 s6)
    (bound-for p14 s2) (waits p15 s2) (bound-for p15 s4) (waits p16 s1) (bound-for p16 s5) (waits p17 s4)
    (bound-for p17 s9) (waits p18 s9) (bound-for p18 s0) (waits p19 s9) (bound-for p19 s10) (waits p20 s11)
    (bound-for p20 s5) (waits p21 s1) (bound-for p21 s4) (waits p22 s5) (bound-for p22 s4) (waits p23 s7)
    (bound-for p23 s11))
  (:utility
    (= (arrived p0) 6) (= (arrived p1) 3) (= (arrived p2) 8) (= (arrived p3) 8)
    (= (arrived p4) 3) (= (arrived p5) 1) (= (arrived p6) 5) (= (arrived p7) 1)
    (= (arrived p8) 6) (= (arrived p9) 7) (= (arrived p10) 1) (= (arrived p11) 9)
    (= (arrived p12) 7) (= (arrived p13) 6) (= (arrived p14) 7) (= (arrived p15) 1)
    (= (arrived p16) 8) (= (arrived p17) 1) (= (arrived p18) 3) (= (arrived p19) 4)
    (= (arrived p20) 2) (= (arrived p21) 4) (= (arrived p22) 8) (= (arrived p23) 6))
  (:bound 8))
