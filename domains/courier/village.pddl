; An hour in a village, with five parcels and two shelves.
;
;   depot --4-- bakery --3-- school
;     |           |            |
;     6           5            7
;     |           |            |
;   mill ---4-- clinic --8-- farm
(define (problem village)
  (:domain courier)
  (:objects
    depot bakery school mill clinic farm - place
    medicine books flour cake eggs - parcel
    van - van
    none one two - level)

  (:init
    (= (total-cost) 0)
    (van-at van depot) (free-shelves van two)
    (one-more none one) (one-more one two)

    (waiting-at medicine depot) (addressed-to medicine clinic)
    (waiting-at books depot) (addressed-to books school)
    (waiting-at flour mill) (addressed-to flour bakery)
    (waiting-at cake bakery) (addressed-to cake farm)
    (waiting-at eggs farm) (addressed-to eggs bakery)

    (road depot bakery) (road bakery depot) (= (minutes depot bakery) 4) (= (minutes bakery depot) 4)
    (road bakery school) (road school bakery) (= (minutes bakery school) 3) (= (minutes school bakery) 3)
    (road depot mill) (road mill depot) (= (minutes depot mill) 6) (= (minutes mill depot) 6)
    (road bakery clinic) (road clinic bakery) (= (minutes bakery clinic) 5) (= (minutes clinic bakery) 5)
    (road school farm) (road farm school) (= (minutes school farm) 7) (= (minutes farm school) 7)
    (road mill clinic) (road clinic mill) (= (minutes mill clinic) 4) (= (minutes clinic mill) 4)
    (road clinic farm) (road farm clinic) (= (minutes clinic farm) 8) (= (minutes farm clinic) 8))

  (:utility
    (= (delivered medicine) 12) (= (delivered books) 6) (= (delivered flour) 7) (= (delivered cake) 9)
    (= (delivered eggs) 5))

  (:bound 60)
  (:metric minimize (total-cost)))
