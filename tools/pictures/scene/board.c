/* The first arrangement: the flow runs to the right, in the order of the text. */
#include "board.h"

#include "stages.h"

typedef VECTOR(BoardWire *) Strands;

typedef struct {
    Strands leaving, entering;
    enum { UNSEEN, ON_PATH, FINISHED } visit;
    size_t next; /* of `leaving` */
    bool has_row;
} Junction;

typedef VECTOR(size_t) Order;

static Exit exit_of(const LineEnd *end)
{
    ExitKind kind = end_is_free(end) ? EXIT_FREE : end_forks(end) ? EXIT_FORK : EXIT_AHEAD;
    return (Exit){end->part->number, end, kind == EXIT_AHEAD && !end->pin->is_main ? EXIT_UNDER : kind};
}

static bool has_lane(const Board *board, size_t one, size_t other)
{
    for (size_t i = 0; i < board->strands.count; i++) {
        const BoardWire *strand = &board->strands.items[i];
        if (strand->is_lane && strand->from.piece + strand->to.piece == one + other &&
            (strand->from.piece == one || strand->to.piece == one))
            return true;
    }
    return false;
}

static void add_strands(Board *board, const Scene *scene)
{
    for (size_t i = 0; i < scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i];
        const LineEnd *from = &line->from,
                      *to = part_is_carried(line->to.part) ? &line->to.part->lane[1]->to : &line->to;
        bool is_lane = line->kind == LINE_LANE;
        if (line->kind == LINE_STUB || part_is_carried(from->part) ||
            (is_lane && has_lane(board, from->part->number, to->part->number)))
            continue;
        PUSH(board->arena, board->strands,
             (BoardWire){exit_of(from), exit_of(to), is_lane,
                         from->pin->is_main && to->pin->is_main && !line->is_signal});
    }
}

static int plainness(const BoardWire *strand)
{
    return !strand->is_lane * (strand->from.end->pin->is_main + 2 * strand->to.end->pin->is_main);
}

static Junction *junctions_of(Board *board)
{
    Junction *junctions = ARENA_NEW(board->arena, Junction, board->pieces.count);
    for (int level = 3; level >= 0; level--) {
        for (size_t i = 0; i < board->strands.count; i++) {
            BoardWire *strand = &board->strands.items[i];
            if (plainness(strand) != level)
                continue;
            PUSH(board->arena, junctions[strand->from.piece].leaving, strand);
            PUSH(board->arena, junctions[strand->to.piece].entering, strand);
        }
    }
    return junctions;
}

/* The lower, the better a place to start from. */
static int start_rank(const ScenePart *part, bool is_fed)
{
    if (part->shape.kind == SHAPE_SOURCE || (part->shape.kind == SHAPE_PORT && same(part->name, "in")))
        return is_fed;
    return !is_fed ? 2 : part->shape.kind == SHAPE_ROUTER ? 3 : part->tokens > 0 ? 4 : 5;
}

static void close_loop(Board *board, BoardWire *strand, Order path)
{
    strand->is_return = true;
    for (size_t i = path.count; i-- > 0 && path.items[i] != strand->to.piece;)
        board->pieces.items[path.items[i]].is_in_loop = true;
}

/* Depth first, with its own stack since a chain may be long. */
static void walk(Board *board, Junction *junctions, size_t start, Order *entered, Order *finished)
{
    Order path = {0};
    for (size_t next = start; next != SIZE_MAX || path.count;) {
        if (next != SIZE_MAX) {
            junctions[next].visit = ON_PATH;
            PUSH(board->arena, path, next);
            PUSH(board->arena, *entered, next);
        }
        Junction *top = &junctions[path.items[path.count - 1]];
        BoardWire *strand = top->next < top->leaving.count ? top->leaving.items[top->next++] : NULL;
        next = strand && junctions[strand->to.piece].visit == UNSEEN ? strand->to.piece : SIZE_MAX;
        if (strand && junctions[strand->to.piece].visit == ON_PATH)
            close_loop(board, strand, path);
        if (!strand) {
            top->visit = FINISHED;
            path.count--;
            PUSH(board->arena, *finished, path.items[path.count]);
        }
    }
}

/* What nothing feeds then moves up to what it feeds. */
static void choose_columns(const Board *board, const Junction *junctions, Order finished)
{
    Cell *cells = board->cells;
    for (size_t i = finished.count; i-- > 0;) {
        Strands leaving = junctions[finished.items[i]].leaving;
        for (size_t k = 0; k < leaving.count; k++) {
            const BoardWire *strand = leaving.items[k];
            if (!strand->is_return && cells[strand->to.piece].column <= cells[strand->from.piece].column)
                cells[strand->to.piece].column = cells[strand->from.piece].column + 1;
        }
    }
    for (size_t i = 0; i < finished.count; i++) {
        const Junction *own = &junctions[finished.items[i]];
        int nearest = INT32_MAX;
        for (size_t k = 0; k < own->leaving.count; k++) {
            int column = cells[own->leaving.items[k]->to.piece].column;
            nearest = !own->leaving.items[k]->is_return && column < nearest ? column : nearest;
        }
        if (nearest < INT32_MAX && own->entering.count < own->leaving.count + !own->entering.count)
            cells[finished.items[i]].column = nearest - 1;
    }
}

/* Each goes on in the row of what feeds it, or else in the first free one beneath. */
static void choose_rows(const Board *board, Junction *junctions, Order entered)
{
    int *free_rows = ARENA_NEW(board->arena, int, board->pieces.count);
    for (size_t i = 0; i < entered.count; i++) {
        Junction *own = &junctions[entered.items[i]];
        Cell *cell = &board->cells[entered.items[i]];
        int wish = INT32_MAX;
        for (size_t k = 0; k < own->entering.count; k++) {
            size_t feeder = own->entering.items[k]->from.piece;
            wish = junctions[feeder].has_row && board->cells[feeder].row < wish ? board->cells[feeder].row : wish;
        }
        cell->row = wish < INT32_MAX && wish > free_rows[cell->column] ? wish : free_rows[cell->column];
        free_rows[cell->column] = cell->row + 1;
        own->has_row = true;
    }
}

static void arrange_in_layers(Board *board)
{
    enum { RANKS = 6 };
    Junction *junctions = junctions_of(board);
    Order entered = {0}, finished = {0};
    for (int rank = 0; rank < RANKS; rank++) {
        for (size_t i = 0; i < board->pieces.count; i++) {
            if (junctions[i].visit != UNSEEN ||
                start_rank(board->pieces.items[i].part, junctions[i].entering.count > 0) != rank)
                continue;
            board->pieces.items[i].is_first = !entered.count;
            walk(board, junctions, i, &entered, &finished);
        }
    }
    choose_columns(board, junctions, finished);
    choose_rows(board, junctions, entered);
    board_compress(board);
}

/* The words of a part that stands free may come to any side of it. */
static Box room_of(const ScenePart *part)
{
    Box extent = box_moved(part_extent(part), scaled(part->at, -1));
    double half = fmax(-extent.x, extent.x + extent.width);
    return part_stands_free(part) ? box_around((Spot){0, 0}, extent.width + 60, 100)
                                  : (Box){-half, extent.y, 2 * half, extent.height};
}

static size_t rank_count(const Board *board)
{
    return 4 * board->pieces.count + 9;
}

Board board_create(Arena *arena, const Scene *scene)
{
    Board board = {arena};
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        if (part_is_carried(part))
            continue;
        part->number = board.pieces.count;
        PUSH(arena, board.pieces, (Piece){part, room_of(part), part_can_turn(part)});
    }
    size_t count = board.pieces.count;
    board.cells = ARENA_NEW(arena, Cell, count);
    board.ranks = ARENA_NEW(arena, int, rank_count(&board));
    add_strands(&board, scene);
    if (count <= MOST_SEARCHED_PARTS && board.strands.count <= 4 * MOST_SEARCHED_PARTS)
        board.points = ARENA_NEW(arena, Crossroads, (2 * count + 1) * (2 * count + 1));
    arrange_in_layers(&board);
    return board;
}

static int compress_axis(const Board *board, bool is_row)
{
    int *ranks = board->ranks, count = 0, highest = 0;
    for (size_t i = 0; i < board->pieces.count; i++) {
        int at = is_row ? board->cells[i].row : board->cells[i].column;
        ranks[at] = 1;
        highest = at > highest ? at : highest;
    }
    for (int i = 0; i <= highest; i++)
        ranks[i] = count += ranks[i];
    for (size_t i = 0; i < board->pieces.count; i++) {
        int *at = is_row ? &board->cells[i].row : &board->cells[i].column;
        *at = ranks[*at] - 1;
    }
    memset(ranks, 0, (size_t)(highest + 1) * sizeof *ranks);
    return count;
}

void board_compress(Board *board)
{
    board->columns = compress_axis(board, false);
    board->rows = compress_axis(board, true);
}

void board_fold(Board *board, int columns, bool is_snake)
{
    int top = 0;
    Cell *before = arena_copy(board->arena, board->cells, board->pieces.count, sizeof *before);
    for (int line = 0; line * columns < board->columns; line++) {
        int first = INT32_MAX, last = 0;
        for (size_t i = 0; i < board->pieces.count; i++) {
            first = before[i].column / columns == line && before[i].row < first ? before[i].row : first;
            last = before[i].column / columns == line && before[i].row > last ? before[i].row : last;
        }
        for (size_t i = 0; i < board->pieces.count; i++) {
            int column = before[i].column % columns;
            if (before[i].column / columns == line)
                board->cells[i] =
                    (Cell){is_snake && line % 2 ? columns - 1 - column : column, top + before[i].row - first};
        }
        top = (int)fmin(top + last - first + 1, 3.0 * (double)board->pieces.count);
    }
    board_compress(board);
}
