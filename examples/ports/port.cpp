// An exact port in C++17, which proves each answer with duals.
//
//     c++ -std=c++17 -O2 -o port examples/ports/port.cpp && prismatch conform -- ./port
//
// It answers `solve` under the four named metrics, and skips the other ops. For n points it takes
// O(n³) time and O(n²) memory.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <limits>
#include <map>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

using Numbers = std::vector<double>;
constexpr double INF = std::numeric_limits<double>::infinity();

// Just enough JSON for the runner's requests. A scalar keeps its text, escapes and all.
struct Json {
    std::string text;
    std::vector<Json> items;  // of an object: key, value, key, value, ...

    const Json& operator[](const std::string& key) const {
        for (size_t i = 0; i + 1 < items.size(); i += 2)
            if (items[i].text == key) return items[i + 1];
        throw std::runtime_error("the request has no " + key);
    }

    Numbers numbers() const {  // strtod reads "inf" too
        Numbers values;
        for (const Json& item : items) values.push_back(std::strtod(item.text.c_str(), nullptr));
        return values;
    }
};

// Reads the value at `at`, and moves past it. Throws if the line ends too early.
Json parse(const std::string& line, size_t& at) {
    auto next = [&] { return line.at(at = line.find_first_not_of(" \t,:", at)); };
    Json value;
    const char first = next();
    const size_t start = at++;
    if (first == '[' || first == '{') {
        while (next() != ']' && next() != '}') value.items.push_back(parse(line, at));
        ++at;
    } else if (first == '"') {
        while (line.at(at) != '"') at += line[at] == '\\' ? 2 : 1;
        value.text = line.substr(start + 1, at++ - start - 1);
    } else {
        at = line.find_first_of(" \t,]}", at);
        value.text = line.substr(start, at - start);
    }
    return value;
}

template <class Fold>
double norm(const Numbers& u, const Numbers& v, Fold fold) {
    double length = 0;
    for (size_t i = 0; i < u.size(); ++i) length = fold(length, std::abs(u[i] - v[i]));
    return length;
}

// Kilometres along a great circle, in a form that keeps its digits at poles and antipodes.
double haversine(const Numbers& u, const Numbers& v) {
    constexpr double EARTH_RADIUS_KM = 6371.0088, DEGREE = 3.141592653589793 / 180;
    auto square = [](double x) { return x * x; };
    auto cosine = [](double latitude) { return std::sin((90 - std::abs(latitude)) * DEGREE); };
    const double shift = 180 * std::round((u[1] - v[1]) / 360);  // over the date line, if shorter
    const double half = ((u[1] - shift) - (v[1] + shift)) * DEGREE / 2;
    const double across = cosine(u[0]) * cosine(v[0]);
    double near = square(std::sin((u[0] - v[0]) * DEGREE / 2)) + across * square(std::sin(half));
    double far = square(std::sin((u[0] + v[0]) * DEGREE / 2)) + across * square(std::cos(half));
    return 2 * EARTH_RADIUS_KM * std::atan2(std::sqrt(near), std::sqrt(far));
}

double euclidean(const Numbers& u, const Numbers& v) {  // hypot, since squares would overflow
    return norm(u, v, [](double a, double b) { return std::hypot(a, b); });
}

double manhattan(const Numbers& u, const Numbers& v) {
    return norm(u, v, [](double a, double b) { return a + b; });
}

double chebyshev(const Numbers& u, const Numbers& v) {
    return norm(u, v, [](double a, double b) { return std::max(a, b); });
}

const std::map<std::string, double (*)(const Numbers&, const Numbers&)> METRICS = {
    {"euclidean", euclidean}, {"manhattan", manhattan},
    {"chebyshev", chebyshev}, {"haversine", haversine}};

// A cheapest perfect matching of a square matrix, in which INF is a missing edge. Throughout,
// row_dual + column_dual is at most the cost of each edge, and equal to that of a matched one.
struct Assignment {
    const std::vector<Numbers>& cost;
    int n = int(cost.size());
    Numbers row_dual = Numbers(n), column_dual = Numbers(n);
    std::vector<int> row_of = std::vector<int>(n, -1), column_of = row_of;

    // Matches one more row along a shortest augmenting path, if there is one. O(n²) time.
    bool augment(int source) {
        Numbers length(n, INF);
        std::vector<int> parent(n), open(n), settled;
        std::iota(open.begin(), open.end(), 0);
        double reach = 0;
        for (int row = source; row >= 0; row = row_of[settled.back()]) {
            const double base = reach - row_dual[row];
            size_t nearest = 0;
            reach = INF;
            for (size_t i = 0; i < open.size(); ++i) {
                const int column = open[i];
                const double through = base + cost[row][column] - column_dual[column];
                if (through < length[column]) length[column] = through, parent[column] = row;
                // A free column wins a tie: it ends the search.
                if (length[column] < reach || (length[column] == reach && row_of[column] < 0))
                    reach = length[column], nearest = i;
            }
            if (reach == INF) return false;
            settled.push_back(open[nearest]);
            open.erase(open.begin() + nearest);
        }
        row_dual[source] += reach;
        for (int column : settled) {
            column_dual[column] -= reach - length[column];
            if (row_of[column] >= 0) row_dual[row_of[column]] += reach - length[column];
        }
        for (int column = settled.back(); column >= 0;) {
            const int row = row_of[column] = parent[column];
            std::swap(column, column_of[row]);
        }
        return true;
    }
};

// The prism graph of §3.1: the points, their mirror images, and a link of cost 2p between the two.
// Rows are the red points and then the images of the blue; columns are the blue points and then the
// images of the red. Its optimum is twice the instance's.
std::vector<Numbers> prism_graph(const Json& instance) {
    const auto metric = METRICS.at(instance["metric"].text);
    const Numbers red_penalty = instance["red_penalty"].numbers();
    const Numbers blue_penalty = instance["blue_penalty"].numbers();
    const size_t reds = red_penalty.size(), blues = blue_penalty.size();
    std::vector<Numbers> blue, cost(reds + blues, Numbers(blues + reds, INF));
    for (const Json& point : instance["blue"].items) blue.push_back(point.numbers());
    for (size_t r = 0; r < reds; ++r) {
        const Numbers red = instance["red"].items[r].numbers();
        for (size_t b = 0; b < blues; ++b)
            cost[r][b] = cost[reds + b][blues + r] = metric(red, blue[b]);
        cost[r][blues + r] = 2 * red_penalty[r];
    }
    for (size_t b = 0; b < blues; ++b) cost[reds + b][b] = 2 * blue_penalty[b];
    return cost;
}

void write_numbers(const char* key, const Numbers& values) {
    std::cout << ", \"" << key << "\": [";
    for (size_t i = 0; i < values.size(); ++i) std::cout << (i ? ", " : "") << values[i];
    std::cout << "]";
}

// A point's dual is the mean of its own and its image's. Rounding may leave it a little too high,
// so it is then lowered to what the constraints allow.
void write_duals(const Assignment& prism, int reds, int blues) {
    Numbers red(reds), blue(blues);
    for (int r = 0; r < reds; ++r)
        red[r] = std::min(prism.row_dual[r] + prism.column_dual[blues + r],
                          prism.cost[r][blues + r]) / 2;
    for (int b = 0; b < blues; ++b) {
        blue[b] = std::min(prism.column_dual[b] + prism.row_dual[reds + b],
                           prism.cost[reds + b][b]) / 2;
        for (int r = 0; r < reds; ++r) {
            blue[b] = std::min(blue[b], prism.cost[r][b] - red[r]);
            if (red[r] + blue[b] > prism.cost[r][b]) blue[b] = std::nextafter(blue[b], -INF);
        }
    }
    write_numbers("red_duals", red);
    write_numbers("blue_duals", blue);
}

void solve(const Json& instance) {
    const int reds = int(instance["red"].items.size()), blues = int(instance["blue"].items.size());
    const std::vector<Numbers> cost = prism_graph(instance);
    Assignment prism{cost};
    for (int row = 0; row < prism.n; ++row) {
        if (prism.augment(row)) continue;
        std::cout << R"("error": "too few partners for the points that must be matched")";
        return;
    }
    std::cout << R"("pairs": [)";
    for (int r = 0, written = 0; r < reds; ++r)
        if (prism.column_of[r] < blues)
            std::cout << (written++ ? ", [" : "[") << r << ", " << prism.column_of[r] << "]";
    std::cout << "]";
    write_duals(prism, reds, blues);
}

int main() {
    std::cout.precision(17);  // the default of 6 digits would spoil the certificate
    try {
        for (std::string line; std::getline(std::cin, line);) {
            size_t at = 0;
            const Json request = parse(line, at);
            std::cout << R"({"id": ")" << request["id"].text << "\", ";
            if (request["op"].text == "solve" && METRICS.count(request["instance"]["metric"].text))
                solve(request["instance"]);
            else
                std::cout << R"("skip": true)";
            std::cout << "}" << std::endl;  // flushes: the runner waits for this line
        }
    } catch (const std::exception& error) {
        std::cerr << "port: cannot read the request: " << error.what() << "\n";
        return 2;
    }
}
