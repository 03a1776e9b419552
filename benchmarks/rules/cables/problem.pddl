(define (problem cables-1)
  (:domain cables)
  (:objects
    h00 h01 h02 h03 h10 h11 h12 h13 h20 h21 h22 h23 h30 h31 h32 h33 - house)
  (:init
    (plant h11) (street h00 h01) (street h00 h10) (street h01 h02) (street h01 h11) (street h02 h03)
    (street h02 h12) (street h03 h13) (street h10 h11) (street h10 h20) (street h11 h12) (street h11 h21)
    (street h12 h13) (street h12 h22) (street h13 h23) (street h20 h21) (street h20 h30) (street h21 h22)
    (street h21 h31) (street h22 h23) (street h22 h32) (street h23 h33) (street h30 h31) (street h31 h32)
    (street h32 h33))
  (:utility
    (= (powered h00) 9) (= (powered h01) 6) (= (powered h02) 9) (= (powered h03) 5)
    (= (powered h10) 8) (= (powered h11) 2) (= (powered h12) 6) (= (powered h13) 5)
    (= (powered h20) 1) (= (powered h21) 7) (= (powered h22) 2) (= (powered h23) 4)
    (= (powered h30) 6) (= (powered h31) 9) (= (powered h32) 6) (= (powered h33) 3))
  (:bound 7))
