; Conditional effects: a switch flips its own lamp and those beside it.
(define (domain lamps)
  (:requirements :typing :conditional-effects :negative-preconditions)
  (:types lamp)
  (:predicates (lit ?l - lamp) (wired ?switch ?l - lamp))
  (:action press
    :parameters (?switch - lamp)
    :effect (forall (?l - lamp)
      (and (when (and (wired ?switch ?l) (lit ?l)) (not (lit ?l)))
           (when (and (wired ?switch ?l) (not (lit ?l))) (lit ?l))))))
