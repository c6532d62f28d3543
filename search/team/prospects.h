/* Which of a team's trees is the smallest, of those that can be divided. If there is none, the
 * first tree is named. */
#ifndef QD_SEARCH_TEAM_PROSPECTS_H
#define QD_SEARCH_TEAM_PROSPECTS_H

#include "search/team/members.h"

/* A search that makes the tree's choices but does not learn, so that it can be walked. */
qd_search *qd_team_walker(const qd_team *team, qd_heap *heap, const qd_team_tree *tree);

/* One more round of surveys. Returns false instead if the smallest tree is known as well as is
 * worth while for one of so many parts. */
bool qd_team_survey(qd_team *team, int32_t parts);
int qd_team_smallest(const qd_team *team);

/* By the progress of their searches, which is far less reliable. */
int qd_team_best_forecast(const qd_team *team);
/* The work that that tree expects to take in all; 0 if it cannot tell. */
double qd_team_forecast(const qd_team *team);

#endif
