; Conditional effects: whatever is on the trolley goes along with it.
(define (domain trolley)
  (:requirements :typing :conditional-effects :negative-preconditions :equality)
  (:types room item)
  (:predicates (trolley-in ?r - room) (in ?i - item ?r - room) (loaded ?i - item))
  (:action push
    :parameters (?from ?to - room)
    :precondition (and (trolley-in ?from) (not (= ?from ?to)))
    :effect (and (not (trolley-in ?from)) (trolley-in ?to)
      (forall (?i - item) (when (loaded ?i) (and (not (in ?i ?from)) (in ?i ?to))))))
  (:action load
    :parameters (?i - item ?r - room)
    :precondition (and (trolley-in ?r) (in ?i ?r) (not (loaded ?i)))
    :effect (loaded ?i))
  (:action unload :parameters (?i - item) :precondition (loaded ?i) :effect (not (loaded ?i))))
