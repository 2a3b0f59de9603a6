/* What the looks so far say of a design's true score. */
#ifndef STUDY_SEARCH_BELIEF_H
#define STUDY_SEARCH_BELIEF_H

#include "study/search/designs.h"

/* Student's t about the mean. */
typedef struct {
    double mean, error, freedom;
    double unseen;        /* of a share that no look has seen: its bound */
    double value;         /* the criterion's own, of which `mean` is the score */
    bool is_vague;        /* no look had an interval, so the error is only a cautious guess */
    bool is_anchored;     /* it is the anchor's, plus a difference */
    bool rests_on_anchor; /* more looks at the anchor would narrow it most */
} Belief;

/* Each is of designs that are not failed or undefined. */
Belief belief_of(const Designs *designs, const Design *design, size_t criterion);
Belief belief_of_look(const Look *look, size_t criterion);
/* Of the first's score less the second's, from the looks that both have had. */
Belief belief_of_difference(const Designs *designs, const Design *first, const Design *second, size_t criterion);
/* A design with few looks may be known better as the anchor, which has many, plus its difference from that. This gives
 * the narrower of the two. `anchor` may be NULL. */
Belief belief_with_anchor(const Designs *designs, const Design *design, const Design *anchor, size_t criterion);

/* That the true score is above `bound`. */
double chance_above(Belief belief, double bound);
/* Of an interval that holds the true score with this chance. */
double belief_half_width(Belief belief, double confidence);

#endif
