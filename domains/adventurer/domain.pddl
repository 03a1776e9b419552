; A game character loots a dungeon on a grid, and must be back at the stairs before the torch burns out.
; Gates need their key. A monster wounds whoever steps next to it, unless it is slain first.
;
; ADL with a derived predicate. The problems add a hard goal (the stairs) and a penalty (the wound).
; A cost is a number of turns.
(define (domain adventurer)
  (:requirements :adl :derived-predicates :action-costs)
  (:types cell monster item - object
          treasure key weapon potion - item)

  (:predicates
    (adjacent ?a ?b - cell)
    (opens ?k - key ?gate - cell)
    (at ?c - cell)
    (locked ?c - cell)
    (lies ?i - item ?c - cell)
    (carrying ?i - item)
    (lurks ?m - monster ?c - cell)
    (slain ?m - monster)
    (wounded)
    (threatened ?c - cell))

  (:functions (total-cost) - number)

  ; A cell is threatened while a monster lurks beside it.
  (:derived (threatened ?c - cell)
    (exists (?m - monster ?lair - cell)
      (and (lurks ?m ?lair) (adjacent ?lair ?c))))

  (:action walk
    :parameters (?from ?to - cell)
    :precondition (and (at ?from) (adjacent ?from ?to) (not (locked ?to))
                       (forall (?m - monster) (not (lurks ?m ?to))))
    :effect (and (not (at ?from)) (at ?to)
                 (when (threatened ?to) (wounded))
                 (increase (total-cost) 1)))

  (:action take
    :parameters (?i - item ?c - cell)
    :precondition (and (at ?c) (lies ?i ?c))
    :effect (and (not (lies ?i ?c)) (carrying ?i)
                 (increase (total-cost) 1)))

  (:action unlock
    :parameters (?gate ?here - cell ?k - key)
    :precondition (and (at ?here) (adjacent ?here ?gate) (locked ?gate)
                       (carrying ?k) (opens ?k ?gate))
    :effect (and (not (locked ?gate))
                 (increase (total-cost) 1)))

  ; A shot carries two cells, so it can be loosed from outside the monster's reach.
  (:action shoot
    :parameters (?m - monster ?lair ?here - cell)
    :precondition (and (at ?here) (lurks ?m ?lair) (not (= ?here ?lair))
                       (exists (?w - weapon) (carrying ?w))
                       (or (adjacent ?here ?lair)
                           (exists (?between - cell)
                             (and (adjacent ?here ?between) (adjacent ?between ?lair)))))
    :effect (and (not (lurks ?m ?lair)) (slain ?m)
                 (increase (total-cost) 2)))

  (:action drink
    :parameters (?p - potion)
    :precondition (and (carrying ?p) (wounded))
    :effect (and (not (carrying ?p)) (not (wounded))
                 (increase (total-cost) 1))))
