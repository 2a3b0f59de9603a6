/* From columns and rows to places on the page. */
#include "board.h"

#include <stdlib.h>

enum { WORD_GAP = 16, SYMBOL_GAP = 50, ROW_GAP = 22, TRACK = 2 * GRID, LANE_WIDTH = 230, LANE_HEIGHT = 170 };

/* What a channel between two columns, or two rows, must hold. */
typedef struct {
    double before, after; /* how far the parts on either side reach into it */
    double labels[2];     /* the widest at a port on either side */
    double tracks;
    double least; /* from centre to centre */
} WireChannel;

static double label_room(const Exit *exit)
{
    return exit->end->label ? text_width(exit->end->label, LETTERS_LABEL) + (exit->end->slot ? 24 : 18) : 0;
}

static void note_label(const Board *board, const Exit *exit, WireChannel *uprights, WireChannel *levels)
{
    Cell cell = board->cells[exit->piece];
    double *room = exit->side == EAST   ? &uprights[cell.column + 1].labels[0]
                   : exit->side == WEST ? &uprights[cell.column].labels[1]
                                        : &levels[cell.row + (exit->side == SOUTH)].labels[0];
    *room = fmax(*room, label_room(exit));
}

static void note_lane(const Board *board, const BoardWire *lane, WireChannel *uprights, WireChannel *levels)
{
    Cell from = board->cells[lane->from.piece], to = board->cells[lane->to.piece];
    if (abs(from.column - to.column) == 1)
        uprights[(from.column + to.column + 1) / 2].least = LANE_WIDTH;
    if (abs(from.row - to.row) == 1)
        levels[(from.row + to.row + 1) / 2].least = LANE_HEIGHT;
}

static int tracks_at(const Board *board, int x, int y, int axis)
{
    return board->points ? board_point(board, x, y)->counts[axis] : 2;
}

/* A block's words may reach over a channel where no wire runs up or down beside it. */
static void note_piece(const Board *board, size_t index, WireChannel *uprights, WireChannel *levels)
{
    const Piece *piece = &board->pieces.items[index];
    Cell cell = board->cells[index];
    for (int side = 0; side <= 1; side++) {
        bool is_passed = tracks_at(board, 2 * (cell.column + side), 2 * cell.row + 1, 1) > 0;
        double *reach = side ? &uprights[cell.column + 1].before : &uprights[cell.column].after;
        *reach = fmax(*reach, (is_passed ? piece->extent.width - 20 : 0) / 2);
        *reach = fmax(*reach, piece->part->shape.box.width / 2);
    }
    levels[cell.row].after = fmax(levels[cell.row].after, -piece->extent.y);
    levels[cell.row + 1].before = fmax(levels[cell.row + 1].before, piece->extent.y + piece->extent.height);
}

static void survey_channels(Board *board, WireChannel *uprights, WireChannel *levels)
{
    if (board->points)
        board_judge(board);
    for (size_t i = 0; i < board->pieces.count; i++)
        note_piece(board, i, uprights, levels);
    for (size_t i = 0; i < board->strands.count; i++) {
        const BoardWire *strand = &board->strands.items[i];
        if (strand->is_lane) {
            note_lane(board, strand, uprights, levels);
        } else {
            note_label(board, &strand->from, uprights, levels);
            note_label(board, &strand->to, uprights, levels);
        }
    }
    for (int y = 0; board->points && y <= 2 * board->rows; y++) {
        for (int x = 0; x <= 2 * board->columns; x++) {
            if (x % 2 == 0)
                uprights[x / 2].tracks = fmax(uprights[x / 2].tracks, tracks_at(board, x, y, 1));
            if (y % 2 == 0)
                levels[y / 2].tracks = fmax(levels[y / 2].tracks, tracks_at(board, x, y, 0));
        }
    }
}

static double upright_width(const WireChannel *channel)
{
    double content = channel->labels[0] + channel->labels[1] + TRACK * channel->tracks;
    return fmax(channel->least, channel->before + fmax(SYMBOL_GAP, content + 2 * GRID) + channel->after);
}

static double level_height(const WireChannel *channel)
{
    double content = TRACK * channel->tracks + (channel->labels[0] > 0 ? GRID : 0);
    return fmax(channel->least, channel->before + ROW_GAP + content + channel->after);
}

static int by_column(const void *a, const void *b)
{
    return (*(const Cell *const *)a)->column - (*(const Cell *const *)b)->column;
}

/* How far each piece reaches to the left: the words of a branching stand aside if a wire leaves its top. */
static double *left_reaches(const Board *board)
{
    double *reaches = ARENA_NEW(board->arena, double, board->pieces.count);
    for (size_t i = 0; i < board->pieces.count; i++)
        reaches[i] = board->pieces.items[i].extent.width / 2;
    for (size_t i = 0; i < board->strands.count; i++) {
        const Exit *from = &board->strands.items[i].from, *to = &board->strands.items[i].to;
        if (end_branches(from->end) &&
            (from->end->pin->wires >= 3 || board->cells[to->piece].row < board->cells[from->piece].row))
            reaches[from->piece] = bounds_of_letterings(from->end->part->heading).width + GRID;
    }
    return reaches;
}

/* Each column stands clear of the channel before it, and of the last block of each of its rows. */
static double *column_places(const Board *board, const WireChannel *uprights, double slack)
{
    size_t count = board->pieces.count;
    const double *reaches = left_reaches(board);
    const Cell **cells = ARENA_NEW(board->arena, const Cell *, count);
    double *xs = ARENA_NEW(board->arena, double, (size_t)board->columns);
    double *edges = ARENA_NEW(board->arena, double, (size_t)board->rows);
    for (size_t i = 0; i < count; i++)
        cells[i] = &board->cells[i];
    sort(cells, count, sizeof(const Cell *), by_column);
    for (size_t first = 0, end = 0; first < count; first = end) {
        int column = cells[first]->column;
        double x = column ? xs[column - 1] + upright_width(&uprights[column]) + slack : 0;
        for (; end < count && cells[end]->column == column; end++)
            x = fmax(x, edges[cells[end]->row] + reaches[cells[end] - board->cells]);
        xs[column] = snap_up(x);
        for (size_t i = first; i < end; i++)
            edges[cells[i]->row] =
                xs[column] + board->pieces.items[cells[i] - board->cells].extent.width / 2 + WORD_GAP;
    }
    return xs;
}

void board_spread(Board *board, Spot slack)
{
    WireChannel *uprights = ARENA_NEW(board->arena, WireChannel, (size_t)board->columns + 1);
    WireChannel *levels = ARENA_NEW(board->arena, WireChannel, (size_t)board->rows + 1);
    for (int row = 0; !board->points && row <= board->rows; row++)
        levels[row].tracks = 1;
    survey_channels(board, uprights, levels);
    double *xs = column_places(board, uprights, slack.x), *ys = ARENA_NEW(board->arena, double, (size_t)board->rows);
    for (int row = 1; row < board->rows; row++)
        ys[row] = snap_up(ys[row - 1] + level_height(&levels[row]) + slack.y);
    for (size_t i = 0; i < board->pieces.count; i++)
        board->pieces.items[i].part->at = (Spot){xs[board->cells[i].column], ys[board->cells[i].row]};
}
