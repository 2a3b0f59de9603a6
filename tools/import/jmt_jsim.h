/* Reading JSIM's files. A node is three sections, which list the arguments of Java constructors as trees. */
#ifndef IMPORT_JMT_JSIM_H
#define IMPORT_JMT_JSIM_H

#include "jmt_model.h"

/* ---- jmt_jsim_tree.c. Each takes NULL for an element that is not there. ---- */

#define EACH_PART(part, parent) EACH_CHILD(part, parent, "subParameter")
/* The section of that class, or with NULL the second, which serves. */
const XmlElement *jsim_section(const JmtNode *node, const char *class_name);
/* The parameter or part of that name. */
const XmlElement *jsim_part(const XmlElement *parent, const char *name);
const XmlElement *jsim_part_at(const XmlElement *parent, size_t index);
/* Its Java class, without the package; "" if it has none. */
const char *jsim_type(const XmlElement *element);
/* The text of its <value>, or "". */
const char *jsim_value(const XmlElement *element);
/* The value of a part that must be there. */
double jsim_number(JmtModel *model, const XmlElement *parent, const char *name, double least, double most);
/* A count, or infinity for -1 and for NULL. */
double jsim_limit(JmtModel *model, const XmlElement *element);
/* The items of an array by class, with NULL for a class that it leaves out. */
const XmlElement **jsim_by_class(JmtModel *model, const XmlElement *array);
void jsim_fill_by_class(JmtModel *model, const XmlElement *array, const XmlElement **items);
/* What all the classes at a node have in an array by class, as `key` sees it. If they differ, it is refused. */
const XmlElement *jsim_common(JmtModel *model, const JmtNode *node, const XmlElement *array,
                              const char *(*key)(const XmlElement *item), const char *what);
/* Refuses each parameter that is not among `known`, unless it only says that nothing happens. */
void jsim_refuse_others(JmtModel *model, const JmtNode *node, const XmlElement *section, const char *known);

/* ---- jmt_jsim_laws.c ---- */

typedef enum { JSIM_ANY_TIME, JSIM_ARRIVALS, JSIM_SERVICE } JsimUse;
JmtLaw jsim_law(JmtModel *model, const JmtNode *node, const XmlElement *strategy, JsimUse use);

/* ---- jmt_jsim_routes.c ---- */

/* Follows each class from where it starts, and reads the routing of the nodes that it comes to. */
void jsim_follow_jobs(JmtModel *model);

/* ---- jmt_jsim_stations.c, jmt_jsim_petri.c, jmt_jsim_regions.c ---- */

/* Only the settings of the classes that come to a node are read, so an idle one is never refused. */
void jsim_read_queue(JmtModel *model, JmtNode *node);
void jsim_read_service(JmtModel *model, JmtNode *node);
void jsim_read_join(JmtModel *model, JmtNode *node);
void jsim_read_place(JmtModel *model, JmtNode *node);
void jsim_read_transition(JmtModel *model, JmtNode *node);
void jsim_read_region(JmtModel *model, const XmlElement *element);

#endif
