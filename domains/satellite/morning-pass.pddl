; One pass over three targets, with two cameras.
(define (problem morning-pass)
  (:domain satellite)
  (:objects
    glacier volcano harbour - target
    svalbard - station
    optical infrared - camera)

  (:init
    (= (total-cost) 0)
    (facing svalbard)
    (= (image-energy optical) 0.6) (= (image-energy infrared) 1.1)

    (requested glacier optical)
    (requested volcano optical) (requested volcano infrared)
    (requested harbour optical) (requested harbour infrared)

    (can-turn svalbard glacier) (= (turn-energy svalbard glacier) 1.2)
    (can-turn glacier svalbard) (= (turn-energy glacier svalbard) 1.2)
    (can-turn glacier volcano) (= (turn-energy glacier volcano) 1.5)
    (can-turn volcano glacier) (= (turn-energy volcano glacier) 1.5)
    (can-turn volcano harbour) (= (turn-energy volcano harbour) 0.9)
    (can-turn harbour volcano) (= (turn-energy harbour volcano) 0.9)
    (can-turn harbour svalbard) (= (turn-energy harbour svalbard) 1.8)
    (can-turn svalbard harbour) (= (turn-energy svalbard harbour) 1.8))

  (:utility
    (= (received glacier optical) 2.5)
    (= (received volcano optical) 3) (= (received volcano infrared) 4.5) (= (surveyed volcano) 2.25)
    (= (received harbour optical) 1.75) (= (received harbour infrared) 2) (= (surveyed harbour) 1)
    ; A camera left on drains the battery through the night.
    (= (powered optical) -1.5) (= (powered infrared) -1.5))

  (:bound 12.5)
  (:metric minimize (total-cost)))
