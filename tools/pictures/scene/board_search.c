/* Improves an arrangement by trial moves, keeping any that is not worse by more than a threshold that falls to 0, after
 * Dueck and Scheuer's threshold accepting. */
#include "board.h"
#include "placement.h"

/* A move is made on a board of twice the size with a rim, so that it can open a new column or row. */
enum { RIM = 4 };

typedef struct {
    Board *board;
    uint64_t state;
    bool *is_moved;
} Mover;

static int below(Mover *mover, size_t count)
{
    return (int)(next_share(&mover->state) * (double)count);
}

/* To a neighbouring cell, or now and then to a new line before that. */
static int any_step(Mover *mover)
{
    static const int steps[] = {-2, -2, -2, -1, 0, 0, 0, 0, 1, 2, 2, 2};
    return steps[below(mover, COUNT_OF(steps))];
}

/* What is wired to the piece on one side, within its row if `keeps_row`, and so on from there. */
static void take_along(Mover *mover, size_t first, bool is_downstream, bool keeps_row)
{
    const Board *board = mover->board;
    for (int round = below(mover, 4); round >= 0; round--) {
        for (size_t i = 0; i < board->strands.count; i++) {
            const BoardWire *strand = &board->strands.items[is_downstream ? i : board->strands.count - 1 - i];
            size_t near = is_downstream ? strand->from.piece : strand->to.piece;
            size_t far = is_downstream ? strand->to.piece : strand->from.piece;
            if (mover->is_moved[near] && !strand->is_return &&
                (!keeps_row || board->cells[far].row == board->cells[first].row))
                mover->is_moved[far] = true;
        }
    }
}

/* Whatever is in the way goes back along the shift, to the first cell that has come free. */
static void shift_moved(const Mover *mover, Cell shift)
{
    Cell *cells = mover->board->cells;
    size_t count = mover->board->pieces.count;
    for (size_t i = 0; i < count; i++)
        if (mover->is_moved[i])
            cells[i] = (Cell){cells[i].column + shift.column, cells[i].row + shift.row};
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; !mover->is_moved[i] && k < count;) {
            bool collides = mover->is_moved[k] && cells[k].column == cells[i].column && cells[k].row == cells[i].row;
            if (collides)
                cells[i] = (Cell){cells[i].column - shift.column, cells[i].row - shift.row};
            k = collides ? 0 : k + 1;
        }
    }
}

static bool is_on_board(const Board *board)
{
    int last = 4 * (int)board->pieces.count + 2 * RIM;
    for (const Cell *cell = board->cells; cell < board->cells + board->pieces.count; cell++)
        if (cell->column < 0 || cell->row < 0 || cell->column > last || cell->row > last)
            return false;
    return true;
}

/* False if it has come to nothing. */
static bool make_move(Mover *mover)
{
    Board *board = mover->board;
    Cell *cells = board->cells;
    for (size_t i = 0; i < board->pieces.count; i++) {
        cells[i] = (Cell){2 * cells[i].column + RIM, 2 * cells[i].row + RIM};
        mover->is_moved[i] = false;
    }
    const BoardWire *strand = &board->strands.items[below(mover, board->strands.count)];
    bool is_downstream = below(mover, 2);
    size_t own = is_downstream ? strand->to.piece : strand->from.piece;
    Cell near = cells[below(mover, 2) ? own : strand->from.piece + strand->to.piece - own];
    Cell shift = {near.column - cells[own].column + any_step(mover), 0};
    shift.row = near.row - cells[own].row + any_step(mover);
    if (!shift.column && !shift.row)
        return false;
    mover->is_moved[own] = true;
    int company = below(mover, 5);
    if (company < 2)
        take_along(mover, own, is_downstream, company);
    shift_moved(mover, shift);
    if (!is_on_board(board))
        return false;
    board_compress(board);
    return true;
}

static void copy_arrangement(Board *to, const Board *from)
{
    memcpy(to->cells, from->cells, from->pieces.count * sizeof *to->cells);
    to->columns = from->columns;
    to->rows = from->rows;
}

void board_improve(Board *board, int moves, int heat, uint64_t seed)
{
    size_t count = board->pieces.count;
    Mover mover = {board, seed, ARENA_NEW(board->arena, bool, count)};
    Board kept = *board, best = *board;
    kept.cells = arena_copy(board->arena, board->cells, count, sizeof(Cell));
    best.cells = arena_copy(board->arena, board->cells, count, sizeof(Cell));
    int kept_cost = board_judge(board), best_cost = kept_cost;
    for (int left = moves; left > 0; left--) {
        bool is_new = make_move(&mover) && memcmp(board->cells, kept.cells, count * sizeof(Cell)) != 0;
        int cost = is_new ? board_judge(board) : INT32_MAX;
        if (cost > kept_cost + below(&mover, (size_t)(2 * heat * left / moves))) {
            copy_arrangement(board, &kept);
            continue;
        }
        kept_cost = cost;
        copy_arrangement(&kept, board);
        if (cost < best_cost) {
            best_cost = cost;
            copy_arrangement(&best, board);
        }
    }
    copy_arrangement(board, &best);
}
