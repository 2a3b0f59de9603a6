/* Connected parts on a board of columns and rows, where an arrangement can be judged in microseconds. Wires run in the
 * channels between the cells, and through those that are empty. All costs are whole numbers, so that every machine
 * finds the same arrangement. */
#ifndef SCENE_BOARD_H
#define SCENE_BOARD_H

#include "anchors.h"

/* With more parts, a board is neither judged nor searched. */
enum { MOST_SEARCHED_PARTS = 64 };

typedef struct {
    int column, row;
} Cell;

typedef struct {
    ScenePart *part;
    Box extent; /* about its centre */
    bool can_turn;
    bool is_in_loop, is_first; /* the flow comes back to it; the flow starts at it */
    int flows;                 /* which way its wires run, in the arrangement that was judged last */
} Piece;

typedef enum { EXIT_AHEAD, EXIT_UNDER, EXIT_FORK, EXIT_FREE } ExitKind;

typedef struct {
    size_t piece;
    const LineEnd *end;
    ExitKind kind;
    Heading side; /* in the arrangement that was judged last */
} Exit;

/* A wire, or the links between two routers. */
typedef struct {
    Exit from, to;
    bool is_lane, is_main;
    bool is_return; /* it closes a loop */
} BoardWire;

/* A point of the board: cells have odd coordinates, and channels even ones. */
typedef struct {
    bool is_taken;
    uint8_t counts[2];   /* of the level and of the upright tracks */
    uint16_t strands[2]; /* the last of each, counted from 1 */
} Crossroads;

typedef struct {
    Arena *arena;
    VECTOR(Piece) pieces;
    VECTOR(BoardWire) strands;
    Cell *cells; /* by piece */
    int columns, rows;
    Crossroads *points; /* NULL for a board that is too large */
    int *ranks;         /* room for board_compress() */
} Board;

/* Of a scene whose parts are all connected. Each stands in the column after the last that feeds it. */
Board board_create(Arena *arena, const Scene *scene);
/* Closes up the empty columns and rows. The cells must lie from 0 to four times the number of pieces, plus 8. */
void board_compress(Board *board);
/* Breaks it into rows of so many columns, like lines of text; or like a snake, with every other row running back. */
void board_fold(Board *board, int columns, bool is_snake);
int board_judge(Board *board);
/* The part of that which a page of this size costs. */
int board_shape_cost(const Board *board, double width, double height);
/* Tries so many moves, and leaves the best arrangement that it has met. The higher the heat, the further it strays. */
void board_improve(Board *board, int moves, int heat, uint64_t seed);
/* Gives the parts their places, with room for words and wires and with `slack` between them besides. */
void board_spread(Board *board, Spot slack);

static inline Crossroads *board_point(const Board *board, int x, int y)
{
    return &board->points[y * (2 * board->columns + 1) + x];
}

#endif
