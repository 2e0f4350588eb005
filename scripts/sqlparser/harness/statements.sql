-- One statement a line. Each is parsed in the first dialect that accepts it.
SELECT 1
SELECT a + b * c - d / 2 AS total, -e, NOT f FROM t WHERE g % 3 = 0
SELECT DISTINCT ON (a, b + 1) a, b FROM t ORDER BY a DESC NULLS LAST, lower(b) LIMIT 10 OFFSET 2 + 3
SELECT count(*), sum(DISTINCT price * qty) FILTER (WHERE qty > 0) FROM sales GROUP BY region, year(day) HAVING count(*) > 5
SELECT rank() OVER (PARTITION BY a, b ORDER BY c ROWS BETWEEN 2 PRECEDING AND 1 + 1 FOLLOWING) FROM t
SELECT avg(x) OVER w FROM t WINDOW w AS (PARTITION BY y ORDER BY z + 1)
SELECT CASE kind WHEN 1 THEN 'one' WHEN 2 THEN 'two' ELSE concat('n', kind) END FROM t
SELECT CASE WHEN a IS NULL THEN 0 WHEN a BETWEEN 1 AND b + 9 THEN 1 END FROM t
SELECT * FROM t WHERE a IN (1, 2, b + 3) AND c NOT IN (SELECT d FROM u WHERE e = t.e)
SELECT * FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.id = t.id) OR name LIKE 'a%' ESCAPE '!'
SELECT * FROM a JOIN b ON a.id = b.id LEFT JOIN c ON c.x > b.x + 1 CROSS JOIN d FULL JOIN e USING (id)
SELECT * FROM (a JOIN (b JOIN c ON b.k = c.k) ON a.k = b.k), LATERAL (SELECT a.v * 2) AS doubled
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100) SELECT sum(i) FROM n
WITH a AS (SELECT 1 AS x), b AS (SELECT x + 1 AS y FROM a) SELECT x, y FROM a, b WHERE x < y
(SELECT a FROM t WHERE a > 1) INTERSECT (SELECT b FROM u) EXCEPT SELECT 3 ORDER BY 1
VALUES (1, 'a', 1 + 1), (2, upper('b'), NULL), (3, 'c', (SELECT max(v) FROM t))
SELECT CAST(a AS DECIMAL(10, 2)), b::TEXT, TRY_CAST(c + 1 AS INT) FROM t
SELECT EXTRACT(YEAR FROM d), SUBSTRING(s FROM 2 FOR n - 1), TRIM(BOTH 'x' FROM s), POSITION('a' IN s) FROM t
SELECT OVERLAY(s PLACING 'ab' FROM 3 FOR 2), CEIL(x), FLOOR(y / 2), s COLLATE "de_DE" FROM t
SELECT now() - INTERVAL '3' DAY, stamp AT TIME ZONE 'UTC', DATE '2020-01-01' FROM t
SELECT ARRAY[1, 2, a + 1], xs[1], xs[2:n + 1], (a, b, c) FROM t
SELECT doc -> 'a' ->> 'b', doc @> '{}', a = ANY(xs), b > ALL(SELECT c FROM u) FROM t
SELECT a, b, sum(c) FROM t GROUP BY GROUPING SETS ((a, b), (a), ()), ROLLUP (a, b + 1), CUBE (c, d)
SELECT array_agg(a ORDER BY b + 1 DESC), percentile_cont(0.5) WITHIN GROUP (ORDER BY c) FROM t
SELECT f(x => 1, y => g(z, 2)), coalesce(a, b, nullif(c, 0)) FROM t
SELECT * FROM UNNEST(ARRAY[1, 2, 3]) AS u(n), generate_series(1, 2 * 5) AS s
SELECT * FROM sales PIVOT (sum(amount * 2) FOR month IN ('jan', 'feb')) AS p
SELECT a FROM t QUALIFY row_number() OVER (PARTITION BY b ORDER BY c) = 1
SELECT TOP (2 + 3) a FROM t WHERE b IS DISTINCT FROM c
SELECT a FROM t ORDER BY b OFFSET 5 ROWS FETCH FIRST 10 ROWS ONLY
SELECT id FROM staff START WITH boss IS NULL CONNECT BY PRIOR id = boss
SELECT * FROM ticks MATCH_RECOGNIZE (PARTITION BY sym ORDER BY at MEASURES last(price) AS low PATTERN (down+ up) DEFINE down AS price < lag(price), up AS price > lag(price))
SELECT {'a': 1, 'b': x + 2}, MAP {'k': v * 2} FROM t
SELECT STRUCT(1 AS a, b + 1 AS c), transform(xs, x -> x + 1) FROM t
SELECT * REPLACE (a + 1 AS a) FROM t
SELECT * FROM t TABLESAMPLE BERNOULLI (10) WHERE a SIMILAR TO 'x%' AND b ILIKE c || '%'
SELECT a, item FROM t LATERAL VIEW explode(split(s, ',')) items AS item CLUSTER BY a
SELECT ((((a + 1) * 2) - 3) / 4) FROM (SELECT (SELECT (SELECT 1 + 1)) AS a) AS nested
INSERT INTO t (a, b) VALUES (1, 2 + 3), (4, abs(-5)) RETURNING a + b
INSERT INTO t SELECT a * 2, b FROM u WHERE c <> 'x'
INSERT INTO t (id, n) VALUES (1, 1) ON CONFLICT (id) DO UPDATE SET n = t.n + excluded.n WHERE t.n < 100
INSERT INTO t (id, n) VALUES (1, 1) ON DUPLICATE KEY UPDATE n = n + 1
UPDATE t SET a = a + 1, b = (SELECT max(b) FROM u) FROM v WHERE t.id = v.id RETURNING a
DELETE FROM t USING u WHERE t.id = u.id AND u.age > 3 * 365 RETURNING t.id
MERGE INTO t USING u ON t.id = u.id WHEN MATCHED AND u.gone THEN DELETE WHEN MATCHED THEN UPDATE SET n = u.n + 1 WHEN NOT MATCHED THEN INSERT (id, n) VALUES (u.id, 0)
CREATE TABLE t (id INT PRIMARY KEY, n INT DEFAULT 1 + 1 CHECK (n > 0), m INT GENERATED ALWAYS AS (n * 2) STORED, CHECK (m < 100))
CREATE TABLE t AS SELECT a, b + 1 AS c FROM u WHERE d
CREATE TABLE t (a INT) WITH (fillfactor = 70)
CREATE TABLE t (a UInt32, d Date) ENGINE = MergeTree ORDER BY (a, toYear(d))
CREATE VIEW v AS SELECT a, count(*) FROM t WHERE b > 0 GROUP BY a
CREATE UNIQUE INDEX i ON t (lower(name), a + b) WHERE deleted IS NULL
CREATE FUNCTION add(a INT, b INT DEFAULT 1 + 1) RETURNS INT LANGUAGE SQL RETURN a + b
CREATE TRIGGER g BEFORE UPDATE ON t FOR EACH ROW WHEN (old.a <> new.a) EXECUTE FUNCTION audit()
CREATE POLICY p ON t USING (owner = current_user) WITH CHECK (n > 0)
CREATE SEQUENCE s INCREMENT BY 2 MINVALUE 1 MAXVALUE 1000 START WITH 10
ALTER TABLE t ADD COLUMN c INT DEFAULT 2 * 3, ALTER COLUMN d SET DEFAULT now(), ADD CONSTRAINT k CHECK (c > d)
EXPLAIN ANALYZE SELECT a FROM t WHERE b = 1 OR c = 2
PREPARE q (INT) AS SELECT a FROM t WHERE id = $1
EXECUTE q (1 + 2, 'x')
DECLARE c CURSOR FOR SELECT a + 1 FROM t
SET search_depth = 2 + 2
CALL refresh(1, concat('a', 'b'))
ASSERT (SELECT count(*) FROM t) > 0 AS 'empty'
IF a > 1 THEN SELECT a; ELSEIF a < 0 THEN SELECT -a; ELSE SELECT 0; END IF
COPY (SELECT a * 2 FROM t) TO STDOUT
SHOW COLUMNS FROM t WHERE name = 'a'
DROP TABLE IF EXISTS t, u CASCADE
