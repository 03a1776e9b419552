; An Earth-observation satellite has more requests than energy for one orbit.
; It turns from target to target, takes images, and sends them down when it faces a ground station.
;
; ADL with a derived predicate. A cost is energy, in watt-hours, with decimals.
(define (domain satellite)
  (:requirements :adl :derived-predicates :action-costs)
  (:types direction camera - object
          target station - direction)

  (:predicates
    (can-turn ?from ?to - direction)
    (requested ?t - target ?c - camera)
    (facing ?d - direction)
    (powered ?c - camera)
    (recorded ?t - target ?c - camera)
    (received ?t - target ?c - camera)
    (surveyed ?t - target))

  (:functions
    (turn-energy ?from ?to - direction) - number
    (image-energy ?c - camera) - number
    (total-cost) - number)

  ; A customer pays extra once every image requested of a target is on the ground.
  (:derived (surveyed ?t - target)
    (forall (?c - camera) (imply (requested ?t ?c) (received ?t ?c))))

  (:action turn
    :parameters (?from ?to - direction)
    :precondition (and (facing ?from) (can-turn ?from ?to))
    :effect (and (not (facing ?from)) (facing ?to)
                 (increase (total-cost) (turn-energy ?from ?to))))

  ; The bus feeds one camera, so switching one on switches the others off.
  (:action switch-on
    :parameters (?c - camera)
    :precondition (not (powered ?c))
    :effect (and (powered ?c)
                 (forall (?other - camera)
                   (when (not (= ?other ?c)) (not (powered ?other))))
                 (increase (total-cost) 0.8)))

  (:action switch-off
    :parameters (?c - camera)
    :precondition (powered ?c)
    :effect (and (not (powered ?c))
                 (increase (total-cost) 0.1)))

  (:action take-image
    :parameters (?t - target ?c - camera)
    :precondition (and (facing ?t) (powered ?c) (requested ?t ?c) (not (received ?t ?c)))
    :effect (and (recorded ?t ?c)
                 (increase (total-cost) (image-energy ?c))))

  ; One contact empties the recorder, however full it is.
  (:action downlink
    :parameters (?s - station)
    :precondition (facing ?s)
    :effect (and (forall (?t - target ?c - camera)
                   (when (recorded ?t ?c)
                     (and (not (recorded ?t ?c)) (received ?t ?c))))
                 (increase (total-cost) 2.5))))
